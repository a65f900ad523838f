#pragma once

#include "config/section.hpp"
#include "model/device.hpp"

namespace multidrop::config {

/// "R12", "X01".
std::uint16_t read_command(const Node& value);

/// Refuses 40001 and its like, which manuals print but the wire does not carry.
std::uint16_t read_register(const Node& value, Table table);

/// From `table` and `register`, or from `command`, as the protocol has it. The count is left at 1.
Location read_location(const Section& section, Protocol protocol);

}  // namespace multidrop::config
