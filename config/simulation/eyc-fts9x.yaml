start:
  serial_number: SN0000000000{address}A
  firmware: V1234.5678
  firmware_checksum: 0x5A3C
  output_1_type: current
  output_1_current_upper: 20
  output_1_current_lower: 4
  output_1_voltage_upper: 10
  output_1_range_upper: 40
  output_1_response_rate: 80
  output_2_frequency_upper: 1000
  output_2_range_upper: 40
  output_2_response_rate: 80
  temperature_max: 60
  temperature_min: 0
  velocity_max: 40
  output_1_calibration_voltage: 10000
  output_1_calibration_current: 20000
  calibration_year: 2024
  calibration_month: 3
  calibration_day: 27

# The flows are those of a duct 100 mm across.
live:
  raw_velocity: drift(4.2, 1.5)
  cta_voltage: 1.2 + 0.45 * pow(raw_velocity, 0.5)
  velocity: raw_velocity + velocity_offset
  temperature: drift(18, 3) + temperature_offset
  flow: velocity * 28.274
  normal_flow: flow * 273.15 / (273.15 + temperature)
  output_1: if(output_1_quantity = 0, velocity, if(output_1_quantity = 4, cta_voltage, temperature))
  output_2: if(output_2_quantity = 0, velocity, if(output_2_quantity = 4, cta_voltage, temperature))
  velocity_ft_per_s: velocity / 0.3048
  velocity_knots: velocity * 3600 / 1852
  temperature_fahrenheit: temperature * 1.8 + 32
  velocity_integer: velocity
  velocity_ft_per_s_integer: velocity_ft_per_s
  velocity_knots_integer: velocity_knots
  normal_flow_integer: normal_flow
  flow_integer: flow / 0.06
  temperature_integer: temperature
  temperature_fahrenheit_integer: temperature_fahrenheit

lists:
  measured:
    - interpolation_measured_1
    - interpolation_measured_2
    - interpolation_measured_3
    - interpolation_measured_4
    - interpolation_measured_5
    - interpolation_measured_6
    - interpolation_measured_7
    - interpolation_measured_8
    - interpolation_measured_9
    - interpolation_measured_10
  standard:
    - interpolation_standard_1
    - interpolation_standard_2
    - interpolation_standard_3
    - interpolation_standard_4
    - interpolation_standard_5
    - interpolation_standard_6
    - interpolation_standard_7
    - interpolation_standard_8
    - interpolation_standard_9
    - interpolation_standard_10

on_write:
  clear_interpolation: {clear measured: 0, clear standard: 0}
  delete_interpolation_point: {remove measured: value, remove standard: value}
  add_interpolation_point: {append measured: raw_velocity, append standard: value}

menu:
  address: address
  baud: {point: baud_rate, codes: [9600, 19200, 38400, 57600, 115200]}
  parity: {point: framing, codes: [none, none, even, even, odd, odd]}
  stop_bits: {point: framing, codes: [1, 2, 1, 2, 1, 2]}
