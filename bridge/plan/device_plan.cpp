#include "plan/device_plan.hpp"

namespace multidrop {

std::shared_ptr<const DevicePlan> make_plan(const DeviceGraph& graph, const ReadConstraints& constraints,
                                            Duration poll_period) {
    DevicePlan plan{.jobs = plan_device(graph, constraints, poll_period)};
    plan.mirrored = mirrored_ranges(graph, plan.jobs, poll_period);
    return std::make_shared<const DevicePlan>(std::move(plan));
}

bool planned_alike(const Device& one, const Device& other) {
    if (&*one.profile != &*other.profile) return false;
    Target target = one.target;
    target.address = other.target.address;
    return target == other.target && one.enabled == other.enabled && one.poll == other.poll &&
           one.settings_poll == other.settings_poll &&
           one.mirror_unit.has_value() == other.mirror_unit.has_value();
}

std::size_t first_planned_alike(const std::vector<Device>& devices, std::size_t index) {
    std::size_t first = 0;
    while (first < index && !planned_alike(devices[first], devices[index])) ++first;
    return first;
}

}  // namespace multidrop
