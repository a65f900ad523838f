#pragma once

#include <memory>

#include "plan/mirrored_ranges.hpp"

namespace multidrop {

/// What a device is asked for. It never changes, so devices that are planned alike can share it.
struct DevicePlan {
    std::vector<Job> jobs;
    std::vector<MirroredRange> mirrored;
};

std::shared_ptr<const DevicePlan> make_plan(const DeviceGraph& graph, const ReadConstraints& constraints,
                                            Duration poll_period);

/// Whether two devices of a segment have the same plan until something has been learned about them.
bool planned_alike(const Device& one, const Device& other);

/// The position of the first device that is planned like the one at `index`, which may be that one.
std::size_t first_planned_alike(const std::vector<Device>& devices, std::size_t index);

}  // namespace multidrop
