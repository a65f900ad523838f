manufacturer: Enervent
model: EDA
description: Ventilation unit with EDA automation, such as Pingvin, Pandion or Pelican
category: ventilation
sources:
  - "Enervent, EDA Modbus points, 2011-09-14"
  - "github.com/Jalle19/eda-modbus-bridge"
notes: >-
  Connect to the Freeway socket on the main board. If you connect through a Freeway WEB module, give the device
  `write_function: multiple`, because the module ignores other writes. `fan_level` goes from 20 to 100 with EC fans,
  and from 1 to 8 with AC fans. Some units ignore a write to it. Switch on only one of `away`, `long_away`,
  `overpressure` and `boost` at a time. The profile cannot stop the unit, because users report that a stopped unit no
  longer answers. This profile has not been tested on a real device.
baud: 19200
write_function: single

x-temperature: &temperature {type: int16, scale: 0.1, unit: °C}
x-function: &function {table: coil, access: write, refresh: status}

points:
  - {name: outdoor_temperature, register: 6, <<: *temperature}
  - {name: recovered_temperature, label: Supply temperature after heat recovery, register: 7, <<: *temperature}
  - {name: supply_temperature, register: 8, <<: *temperature}
  - {name: exhaust_temperature, description: The manual calls this waste air, register: 9, <<: *temperature}
  - {name: extract_temperature, description: The manual calls this exhaust air, register: 10, <<: *temperature}
  - {name: humidity, label: Extract humidity, register: 13, unit: "%RH"}
  - {name: efficiency, label: Heat recovery efficiency, register: 29, unit: "%", valid_max: 100}
  - name: status
    register: 44
    flags: [max_cooling, max_heating, emergency_stop, stop, away, long_away, temperature_boost, co2_boost, humidity_boost,
            boost, overpressure, cooker_hood, vacuum_cleaner, heater_cooling_down, night_cooling, defrosting]
  - name: activity
    register: 45
    choices: {0: idle, 1: cooling, 2: heat_recovery, 4: heating, 5: step_delay, 6: night_cooling, 7: starting, 8: stopped,
              9: cleaning, 10: defrosting}
  - {name: actual_fan_level, register: 50}
  - {name: ec_fans, label: EC fans, table: coil, register: 16, role: fact}
  - name: fan_level
    register: 53
    access: write
    skip_unchanged: true
    cases:
      - {when: {ec_fans: true}, min: 20, max: 100}
      - {when: {ec_fans: false}, min: 1, max: 8}
  - {name: setpoint, register: 135, <<: *temperature, min: 10, max: 30, access: write, role: setting, skip_unchanged: true}
  - {name: away, register: 1, <<: *function}
  - {name: long_away, register: 2, <<: *function}
  - {name: overpressure, register: 3, <<: *function}
  - {name: boost, register: 10, <<: *function}
  - {name: night_cooling, label: Allow night cooling, table: coil, register: 12, access: write, role: setting, skip_unchanged: true}
  - {name: alarm_a, label: Alarm A, table: coil, register: 41, home_assistant: {device_class: problem}}
  - {name: alarm_b, label: Alarm B, table: coil, register: 42, home_assistant: {device_class: problem}}

controls:
  - {name: ventilation, kind: climate, current_temperature: supply_temperature, target_temperature: setpoint, current_humidity: humidity}
