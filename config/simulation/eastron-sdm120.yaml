live:
  apparent_power: voltage * current
  power: apparent_power * power_factor
  reactive_power: apparent_power * pow(1 - power_factor * power_factor, 0.5)
  energy_export: 0
  energy_total: energy_import + energy_export
