model: XY-MD02
description: Temperature and humidity sensor
category: sensor
sources:
  - "github.com/wirenboard/wb-mqtt-serial, templates/config-xy-md0x-deprecated.json"
  - "github.com/groupsky/ya-modbus, packages/driver-xymd1"
notes: >-
  Some sensors look the same, but give their readings in hundredths, and keep their settings in other registers. So
  this profile has no writable points. If the readings are ten times too high, give both points `scale: 0.01`. This
  profile has not been tested on a real device.

new_points: {after: humidity, position: 2240}
points:
  - {name: temperature, table: input, register: 1, type: int16, scale: 0.1, unit: °C}
  - {name: humidity, table: input, register: 2, scale: 0.1, unit: "%RH", min: 0, max: 100}

fingerprint:
  - {point: humidity, min: 1}
  - {point: temperature, min: -40, max: 125}
  # This rules out a controller that has set-points at these addresses, and answers only reads of one register.
  - {table: input, register: 1, count: 2}
  # Other devices could pass the checks above, but they also have readings in the registers before and after.
  - {table: input, register: 0, refused: true, max: 0}
  - {table: input, register: 3, refused: true, max: 0}
