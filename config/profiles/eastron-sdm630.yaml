extends: parts/eastron
model: SDM630
description: Three-phase energy meter
sources:
  - Eastron, SDM630 Modbus protocol, V1.8 and V2.0
  - PyPI sdm-modbus 0.7.0
notes: >-
  A point with no phase in its name is the total of all phases. On a three-wire system, the meter gives 0 for the
  voltage, power, power factor and angle of each phase. These points then have no value, so use the line-to-line
  voltages. In the meter, leave the energy unit at kWh (prefix k), and the register order at normal. After you change
  the address or a line setting, restart the meter. This profile has not been tested on a real device.

x-float: &float {table: input, type: float32}
x-phases: &phases {<<: *float, repeat: {count: 3, every: 2}}
# With three wires, no phase has a voltage to neutral. With four, at least one has, because it powers the meter.
x-neutral: &neutral {cases: [{when: {live_l1: true}}, {when: {live_l2: true}}, {when: {live_l3: true}}]}
x-seldom: &seldom {home_assistant: {enabled: false}}
# These are read separately from the first 80 registers, which clients of the mirror ask for in one request.
x-slow: &slow {<<: *float, optional: true, poll: 30s}
x-thd: &thd {unit: "%", optional: true}
x-energy: &energy {<<: *phases, counter: true, optional: true}

new_points: {after: power_factor, position: 2450}
points:
  - {name: "voltage_l{n}", label: "Voltage L{n}", register: 0x00, <<: [*phases, *neutral], unit: V}
  - {name: "current_l{n}", label: "Current L{n}", register: 0x06, <<: *phases, unit: A}
  - {name: "power_l{n}", label: "Power L{n}", register: 0x0C, <<: [*phases, *neutral], unit: W}
  - {name: "apparent_power_l{n}", label: "Apparent power L{n}", register: 0x12, <<: [*phases, *neutral], unit: VA}
  - {name: "reactive_power_l{n}", label: "Reactive power L{n}", register: 0x18, <<: [*phases, *neutral], unit: var}
  - {name: "power_factor_l{n}", label: "Power factor L{n}", register: 0x1E,
     <<: [*phases, *neutral], quantity: power_factor}
  - {name: power, register: 0x34, <<: *float, unit: W}
  - {name: apparent_power, register: 0x38, <<: *float, unit: VA}
  - {name: reactive_power, register: 0x3C, <<: *float, unit: var}
  - {name: power_factor, register: 0x3E, <<: *float, quantity: power_factor}

  - {name: voltage_l1_l2, label: Voltage L1-L2, register: 0xC8, <<: *float, unit: V}
  - {name: voltage_l2_l3, label: Voltage L2-L3, register: 0xCA, <<: *float, unit: V}
  - {name: voltage_l3_l1, label: Voltage L3-L1, register: 0xCC, <<: *float, unit: V}
  - {name: "phase_angle_l{n}", label: "Phase angle L{n}", register: 0x24, <<: [*phases, *neutral, *seldom], unit: °}
  - {name: voltage_average, register: 0x2A, <<: [*float, *neutral, *seldom], unit: V}
  - {name: current_average, register: 0x2E, <<: [*float, *seldom], unit: A}
  - {name: current_sum, register: 0x30, <<: [*float, *seldom], unit: A}
  - {name: phase_angle, register: 0x42, <<: [*float, *seldom], unit: °}
  - {name: reactive_energy_import, register: 0x4C, <<: [*float, *seldom], unit: kvarh, counter: true}
  - {name: reactive_energy_export, register: 0x4E, <<: [*float, *seldom], unit: kvarh, counter: true}

  - {name: apparent_energy, register: 0x50, <<: *slow, unit: kVAh, counter: true}
  - {name: charge, register: 0x52, <<: *slow, unit: Ah, counter: true}
  - {name: power_demand, register: 0x54, <<: *slow, unit: W}
  - {name: power_demand_max, register: 0x56, <<: *slow, unit: W}
  - {name: apparent_power_demand, register: 0x64, <<: *slow, unit: VA}
  - {name: apparent_power_demand_max, register: 0x66, <<: *slow, unit: VA}
  - {name: current_neutral_demand, register: 0x68, <<: [*slow, *neutral], unit: A}
  - {name: current_neutral_demand_max, register: 0x6A, <<: [*slow, *neutral], unit: A}
  - {name: voltage_line_average, register: 0xCE, <<: *float, unit: V, optional: true}
  - {name: current_neutral, register: 0xE0, <<: [*float, *neutral], unit: A, optional: true}
  - {name: "voltage_thd_l{n}", label: "Voltage THD L{n}", register: 0xEA, <<: [*phases, *neutral, *thd]}
  - {name: "current_thd_l{n}", label: "Current THD L{n}", register: 0xF0, <<: [*phases, *thd]}
  - {name: voltage_thd, label: Voltage THD, register: 0xF8, <<: [*float, *neutral, *thd]}
  - {name: current_thd, label: Current THD, register: 0xFA, <<: [*float, *thd]}
  - {name: "current_demand_l{n}", label: "Current demand L{n}", register: 0x102, <<: *phases, unit: A, optional: true}
  - {name: "current_demand_max_l{n}", label: "Current demand max L{n}", register: 0x108,
     <<: *phases, unit: A, optional: true}
  - {name: voltage_thd_l1_l2, label: Voltage THD L1-L2, register: 0x14E, <<: [*float, *thd]}
  - {name: voltage_thd_l2_l3, label: Voltage THD L2-L3, register: 0x150, <<: [*float, *thd]}
  - {name: voltage_thd_l3_l1, label: Voltage THD L3-L1, register: 0x152, <<: [*float, *thd]}
  - {name: voltage_line_thd, label: Line voltage THD, register: 0x154, <<: [*float, *thd]}
  - {name: "energy_import_l{n}", label: "Energy import L{n}", register: 0x15A, <<: *energy, unit: kWh}
  - {name: "energy_export_l{n}", label: "Energy export L{n}", register: 0x160, <<: *energy, unit: kWh}
  - {name: "energy_total_l{n}", label: "Energy total L{n}", register: 0x166, <<: *energy, unit: kWh}
  - {name: "reactive_energy_import_l{n}", label: "Reactive energy import L{n}", register: 0x16C,
     <<: *energy, unit: kvarh}
  - {name: "reactive_energy_export_l{n}", label: "Reactive energy export L{n}", register: 0x172,
     <<: *energy, unit: kvarh}
  - {name: "reactive_energy_total_l{n}", label: "Reactive energy total L{n}", register: 0x178, <<: *energy, unit: kvarh}

  - {name: wiring, register: 0x0A, type: float32, role: setting, optional: true,
     choices: {1: single_phase, 2: three_wire, 3: four_wire}}
  - {name: baud_rate, register: 0x1C, type: float32, access: service, role: setting, read_back: false, optional: true,
     choices: ["2400", "4800", "9600", "19200", "38400"]}
  # Bit 30 of a float is set if the value is 2 or more. Using `wiring` instead would add a request to every poll.
  - {name: "live_l{n}", label: "Live L{n}", description: The phase has 2 V or more to neutral, register: 0x00,
     <<: *phases, type: uint32, bit: 30, optional: true}
  - name: voltage_l2_or_wiring
    description: Used by the fingerprint to distinguish this meter from the SDM120
    formula: "voltage_l2 > 80 && voltage_l2 < 300 || voltage_l1_l2 > 80 && voltage_l1_l2 < 600 || wiring > 0"
    type: bool
    optional: true

fingerprint:
  - {point: frequency, min: 45, max: 65}
  - {point: voltage_l2_or_wiring, min: 1}
  # These checks give the fingerprint more weight than the SDM120's, so an SDM630 on one phase is not blocked.
  - point: current_l1
  - point: power
