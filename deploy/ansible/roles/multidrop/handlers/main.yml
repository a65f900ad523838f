# Handlers run in this order, so a reload never asks for a credential that only a restart brings.
- name: Restart multidrop
  ansible.builtin.systemd:
    name: multidrop
    state: restarted
  when: not ansible_check_mode

- name: Reload multidrop
  ansible.builtin.systemd:
    name: multidrop
    state: reloaded
  when: not ansible_check_mode
