# ansible-playbook --inventory example/inventory.yml prometheus.yml
- name: Tell Prometheus of every gateway
  hosts: prometheus
  become: true
  gather_facts: false
  tasks:
    - name: Write the list of targets
      ansible.builtin.template:
        src: gateways.yml.j2
        dest: "{{ multidrop_targets_file | default('/etc/prometheus/gateways.yml') }}"
        mode: "0644"
