live:
  power: voltage * current * power_factor
