#pragma once

#include "config/section.hpp"
#include "model/line.hpp"

/// Keys that segments, devices and profiles have in common. Each changes only what its section states.
namespace multidrop::config {

void read_line(const Section& section, LineSettings& line);

/// The line, and all else of a target but its protocol and address.
void read_target(const Section& section, Target& target);

/// None for "auto", zero for "max".
std::optional<Duration> read_poll(const Node& value);

}  // namespace multidrop::config
