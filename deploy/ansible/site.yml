# ansible-playbook --inventory example/inventory.yml site.yml
- name: Install and configure the gateways
  hosts: gateways
  become: true
  gather_facts: false
  roles: [multidrop]
