# A gateway on a real serial port. List your devices in config/multidrop.yaml, then, in this folder:
#
#   GATEWAY=plant-room MQTT_URL=mqtt://broker.example:1883 docker compose up --detach --build
#
# The variables may also stand in a file .env here. docs/container.md explains them.
services:
  multidrop:
    image: multidrop
    build:
      context: ..
      dockerfile: docker/Dockerfile
    restart: unless-stopped
    environment:
      GATEWAY: ${GATEWAY:?set it to a name for this gateway}
      MQTT_URL: ${MQTT_URL:?set it to the broker, such as mqtt://broker.example:1883}
      BAUD: ${BAUD:-9600}
      RUNTIME_DIRECTORY: /run/multidrop
    devices:
      - ${SERIAL_PORT:-/dev/ttyUSB0}:/dev/rs485
    group_add:
      - "${SERIAL_GROUP:-20}"
    ports:
      - ${PUBLISH_ON:-127.0.0.1}:9485:9485
    volumes:
      - ./config:/etc/multidrop:ro
      - state:/var/lib/multidrop
      # The host's memory, which outlasts a crash of the container. See multidrop-container.conf.
      - ${RUNTIME_FOLDER:-/run/multidrop-container}:/run/multidrop
    read_only: true
    cap_drop: [ALL]
    security_opt: [no-new-privileges]
    logging:
      driver: local

volumes:
  state:
