variables: {air_temperature: 0, air_humidity: 0}
live:
  air_temperature: drift(7, 5)
  air_humidity: drift(76, 14)

extends: parts/greystone-dw
