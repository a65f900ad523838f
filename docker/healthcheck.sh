#!/bin/bash
# Asks for /healthz with bash alone, so that the image needs no HTTP client.
address=${MULTIDROP_HEALTH_ADDRESS:-127.0.0.1:9485}
exec 3<>"/dev/tcp/${address%:*}/${address##*:}" || exit 1
printf 'GET /healthz HTTP/1.1\r\nHost: %s\r\nConnection: close\r\n\r\n' "$address" >&3
read -r -t 4 _ status _ <&3
[[ $status == 200 ]]
