#pragma once

#include "config/section.hpp"
#include "model/device.hpp"

namespace multidrop::config {

/// What a device takes from its segment and its gateway.
struct Surroundings {
    const Section& segment;
    Transport transport = Transport::serial;
    UnitSystem units = UnitSystem::metric;
    bool writes = true;
};

Device read_device(const Section& section, const SharedProfile& profile, const Surroundings& around);

}  // namespace multidrop::config
