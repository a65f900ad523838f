gateway: "plant room"
units: imperial
state_dir: state
writes: true
x-line: &line {baud: 19200, parity: E, data_bits: 8, stop_bits: 2}
segments:
  - name: roof
    port: /dev/ttyUSB0
    <<: *line
    poll: 500ms
    echo: true
    rs485: true
    rts_active_low: true
    devices:
      - {name: a, label: 'A/1', profile: xy-md02, address: 1, crc: 8408, timeout: 1s, pause: 80ms, poll: max}
      - name: b
        address: ${ADDRESS:-0x0A}
        max_read: 80
        max_gap: 0
        write_function: 16
        byte_addressed: true
        settings_poll: 5min
        offline_after: 3
        mirror_unit: none
        allow_service: true
        include: all
        exclude: [text]
        points:
          - {name: mode, register: 0, bits: 4-5, choices: {0: cold, 1: hot}, role: setting}
          - {name: low, register: 2, type: int16, scale: 0.1, unit: °C, invalid: [-32768], optional: true}
          - name: set
            description: |
              Two lines
              of text.
            register: 4
            type: float32
            order: CDAB
            access: write
            unlock: open
            refresh: low
            cases:
              - {when: {mode: cold}, unit: °C, min: [0, low], max: 90, step: 0.5}
              - {unit: °F, offset: 1}
          - {name: open, register: 8, access: service, prefix: [0x0301], fixed_value: 7}
          - {name: text, table: input, register: 10, type: string, length: 4}
          - {name: "relay_{n}", table: coil, register: 0, repeat: {count: 2, every: 1}}
  - name: kiln
    port: rtu+tcp://[::1]:4001
    devices:
      - name: c
        protocol: iseries
        point_to_point: true
        mirror_unit: 7
        recognition: "#"
        points:
          - {name: time, command: R0B, write_commands: W0B, type: hex16, sexagesimal: true, access: write}
mqtt: {url: "wss://broker:443/mqtt", username: u, password: p, tls: {}, keep_alive: 1min, outbox_limit: 1GB}
http: {listen: "[::]:9485"}
mirror: {listen: 1502, writes: true, allow: [10.0.0.0/8, "::1"]}
