variables: {air_temperature: 0, air_humidity: 0}
live:
  air_temperature: drift(21.5, 3)
  air_humidity: drift(45, 10)

extends: parts/greystone-dw
