# One entry for each gateway. Prometheus notices changes to this file by itself.
# Alerts and the dashboard call a gateway by its instance label, which is the address unless it is set:
#
# - targets: ["192.0.2.10:9485"]
#   labels: {instance: plant-room}
- targets: ["multidrop:9485"]
