#pragma once

#include "model/command.hpp"
#include "model/device.hpp"

namespace multidrop {

/// Why the point may not be written whatever the value, if so.
std::optional<Refusal> write_forbidden(const Device& device, PointIndex index);

}  // namespace multidrop
