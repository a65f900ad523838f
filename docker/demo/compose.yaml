# The gateway on a simulated segment, with a broker, Prometheus and Grafana. In this folder:
#
#   docker compose up --build
#
# Nothing here asks for a password, so every port is published on loopback only.
services:
  multidrop:
    image: multidrop
    build:
      context: ../..
      dockerfile: docker/Dockerfile
    # Containers cannot share a pseudo-terminal, so the simulator runs beside the gateway.
    entrypoint: [bash, -c, "multidrop simulate --link /tmp/bus & exec multidrop run"]
    environment:
      MQTT_URL: mqtt://mosquitto:1883
    ports:
      - 127.0.0.1:9485:9485
      - 127.0.0.1:1502:1502
    volumes:
      - ./multidrop.yaml:/etc/multidrop/multidrop.yaml:ro
    depends_on: [mosquitto]

  mosquitto:
    image: docker.io/library/eclipse-mosquitto:2
    ports:
      - 127.0.0.1:1883:1883
    volumes:
      - ./mosquitto.conf:/mosquitto/config/mosquitto.conf:ro

  prometheus:
    image: docker.io/prom/prometheus:v2.53.0
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ../../deploy/prometheus:/etc/prometheus:ro

  grafana:
    image: docker.io/grafana/grafana:11.2.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/multidrop.json
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - ../../deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ../../deploy/grafana/dashboards:/etc/grafana/dashboards:ro
    depends_on: [prometheus]
