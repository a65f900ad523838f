gateways:
  vars:
    multidrop_mqtt: {url: "mqtt://broker.example:1883", username: multidrop}
    multidrop_mqtt_password: keep-this-in-ansible-vault
    multidrop_http: {listen: "0.0.0.0:9485"}
  hosts:
    plant-room:
      ansible_host: 192.0.2.10
      multidrop_segments: |
        - name: roof
          port: /dev/ttyUSB0
          devices:
            - {name: outside, profile: greystone-dw-outside, address: 1}
            - {name: duct, profile: eyc-fts9x, address: 4}
    east-wing:
      ansible_host: 192.0.2.11
      multidrop_mirror: {listen: "0.0.0.0:1502", allow: [192.0.2.0/24]}
      multidrop_segments: |
        - name: ground-floor
          port: /dev/ttyAMA0
          baud: 19200
          devices:
            - {name: lobby, profile: greystone-ntrc, address: 1}

prometheus:
  hosts:
    monitor:
      ansible_host: 192.0.2.2
