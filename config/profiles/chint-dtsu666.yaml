manufacturer: Chint
model: DTSU666
description: Three-phase energy meter
category: meter
sources:
  - Chint, DTSU666 series manual
  - "github.com/openWB/core, packages/modules/devices/chint/chint/counter.py"
  - "github.com/volkszaehler/mbmd, meters/rs485/dtsu666.go"
  - github.com/Developer089/ha-dtsu666-meter
notes: >-
  The readings are multiplied by the transformer ratios that are set in the meter. Some versions keep the two energies
  at 0x101E and 0x1028. If your energy points have no value, change their `register` to these addresses. An energy of
  exactly 0 is shown as no value. This profile does not fit the DTSU666-H, which has different registers. Set
  `address`, `baud` and `parity` to the values in the meter's menu. Some meters leave the factory set to the protocol
  DL/T 645. Switch those to Modbus in the menu. This profile has not been tested on a real device.
stop_bits: 2

x-phases: &phases {repeat: {count: 3, every: 2}}
x-voltage: &voltage {type: float32, scale: 0.1, scale_from: vt_ratio, unit: V}
x-power: &power {type: float32, scale: 0.1, scale_from: power_ratio}
x-factor: &factor {type: float32, scale: 0.001, quantity: power_factor}
x-energy: &energy {type: float32, invalid: 0, scale_from: power_ratio, unit: kWh, counter: true}

points:
  - {name: "voltage_l{n}", label: "Voltage L{n}", register: 0x2006, <<: [*voltage, *phases]}
  - {name: "current_l{n}", label: "Current L{n}", register: 0x200C,
     <<: *phases, type: float32, scale: 0.001, scale_from: ct_ratio, unit: A}
  - {name: power, register: 0x2012, <<: *power, unit: W}
  - {name: "power_l{n}", label: "Power L{n}", register: 0x2014, <<: [*power, *phases], unit: W}
  - {name: reactive_power, register: 0x201A, <<: *power, unit: var}
  - {name: "reactive_power_l{n}", label: "Reactive power L{n}", register: 0x201C, <<: [*power, *phases], unit: var}
  - {name: power_factor, register: 0x202A, <<: *factor}
  - {name: "power_factor_l{n}", label: "Power factor L{n}", register: 0x202C, <<: [*factor, *phases]}
  - {name: frequency, register: 0x2044, type: float32, scale: 0.01, unit: Hz}
  - {name: energy_import, register: 0x401E, <<: *energy}
  - {name: energy_export, register: 0x4028, <<: *energy}
  - {name: ct_ratio, label: Current transformer ratio, register: 6, valid_min: 1, role: setting}
  - {name: vt_ratio, label: Voltage transformer ratio, register: 7, scale: 0.1, valid_min: 0.1, role: setting}
  - {name: power_ratio, formula: ct_ratio * vt_ratio, optional: true}

fingerprint:
  - {point: frequency, min: 45, max: 65}
  - {point: ct_ratio, max: 9999}
