apiVersion: 1
providers:
  - name: multidrop
    type: file
    options:
      # Where ../../dashboards is mounted or copied.
      path: /etc/grafana/dashboards
