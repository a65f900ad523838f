#pragma once

#include "config/section.hpp"
#include "model/gateway.hpp"

namespace multidrop::config {

MqttSettings read_mqtt(const Section& section);
HttpSettings read_http(const Section& section);
MirrorSettings read_mirror(const Section& section);

}  // namespace multidrop::config
