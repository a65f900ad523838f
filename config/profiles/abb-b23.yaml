manufacturer: ABB
model: B21, B23 and B24
description: Single-phase or three-phase energy meter
category: meter
sources:
  - "github.com/volkszaehler/mbmd, meters/rs485/abb.go"
  - "github.com/victronenergy/dbus-modbus-client, abb.py"
  - "github.com/openWB/core, packages/modules/common/b23.py"
notes: >-
  If a model does not measure a quantity, that point has no value. So on a B21, `exclude` all points that end in `_l1`,
  `_l2` or `_l3`, except `voltage_l1` and `current_l1`. Set `address`, `baud` and `parity` to the values in the meter's
  menu. This profile has not been tested on a real device.

x-unsigned: &unsigned {type: uint32, invalid: 0xFFFFFFFF}
x-power: &power {type: int32, invalid: 0x7FFFFFFF, scale: 0.01, unit: W}
x-factor: &factor {type: int16, invalid: 0x7FFF, scale: 0.001, quantity: power_factor}
x-energy: &energy {type: uint64, invalid: 0xFFFFFFFFFFFFFFFF, scale: 0.01, unit: kWh, counter: true}
x-phases: &phases {repeat: {count: 3, every: 2}}

points:
  - {name: "voltage_l{n}", label: "Voltage L{n}", register: 0x5B00, <<: [*unsigned, *phases], scale: 0.1, unit: V}
  - {name: "current_l{n}", label: "Current L{n}", register: 0x5B0C, <<: [*unsigned, *phases], scale: 0.01, unit: A}
  - {name: power, register: 0x5B14, <<: *power}
  - {name: "power_l{n}", label: "Power L{n}", register: 0x5B16, <<: [*power, *phases]}
  - {name: frequency, register: 0x5B2C, invalid: 0xFFFF, scale: 0.01, unit: Hz}
  - {name: power_factor, register: 0x5B3A, <<: *factor}
  - {name: "power_factor_l{n}", label: "Power factor L{n}", register: 0x5B3B, <<: *factor, repeat: {count: 3, every: 1}}
  - {name: energy_import, register: 0x5000, <<: *energy}
  - {name: energy_export, register: 0x5004, <<: *energy}
  - {name: "energy_import_l{n}", label: "Energy import L{n}", register: 0x5460,
     <<: *energy, optional: true, repeat: {count: 3, every: 4}}
  - {name: "energy_export_l{n}", label: "Energy export L{n}", register: 0x546C,
     <<: *energy, optional: true, repeat: {count: 3, every: 4}}
  - {name: serial_number, register: 0x8900, type: uint32, role: fact}

fingerprint:
  - {point: frequency, min: 45, max: 65}
  # The voltage is not checked, because a three-wire system has no voltage to neutral.
  - {point: current_l1, max: 10000}
