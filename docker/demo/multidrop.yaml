# The instruments that `multidrop simulate` plays by default.
gateway: demo

segments:
  - name: simulated
    port: /tmp/bus
    devices:
      - {name: office, profile: greystone-dw, address: 1}
      - {name: outside, profile: greystone-dw-outside, address: 2}
      - {name: lobby, profile: greystone-ntrc, address: 3}
      - {name: duct, profile: eyc-fts9x, address: 4}
      - {name: chamber, profile: newport-ith, address: 5}
      - {name: kiln, profile: newport-ith-ascii, address: 6, data_bits: 7, parity: odd}

mqtt: {url: "${MQTT_URL}"}
mirror: {writes: true}
