#pragma once

#include "mqtt/entity.hpp"

/// Home Assistant's device-based discovery messages.
namespace multidrop::mqtt {

/// `removed` are components of an earlier message that are to go. One of them hides an entity with its key.
Message device_discovery(const Topics& topics, const Device& device, const std::vector<Entity>& entities,
                         const std::vector<Component>& removed);
Message gateway_discovery(const Topics& topics, const std::vector<Entity>& entities,
                          const std::vector<Component>& removed);

/// The components of a message that an earlier run left, with their units and limits and nothing else.
/// Anything may be on that topic; what makes no sense is left out.
std::vector<Entity> parse_discovery(const std::string& payload);

}  // namespace multidrop::mqtt
