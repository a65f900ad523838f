# The configuration for ../compose.yaml, which sets these variables. Your own profiles go in profiles/ here.
gateway: ${GATEWAY}

segments:
  - name: bus
    port: /dev/rs485
    baud: ${BAUD:-9600}
    devices:
      - {name: outside, profile: greystone-dw, address: 1}

mqtt:
  url: ${MQTT_URL}
  # username: multidrop
  # password_file: mqtt-password  # a file in this folder, which user 9485 may read

# mirror: {writes: false}         # and publish port 1502 in compose.yaml
