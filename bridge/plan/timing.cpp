#include "plan/timing.hpp"

#include <algorithm>

#include "bus/framing.hpp"
#include "plan/device_plan.hpp"

namespace multidrop {
namespace {

/// `poll: auto`: a quarter more than the cycle, for writes, retries and settings, and at least a second.
Duration auto_period(Duration cycle) {
    using Tenths = std::chrono::duration<std::int64_t, std::deci>;
    return std::max<Duration>(std::chrono::ceil<Tenths>(cycle * 5 / 4), 1s);
}

SegmentTiming timing_at(const Segment& segment, Duration assumed_period) {
    SegmentTiming timing;
    double settings_load = 0;
    bool saturated = false;
    InitialJobs jobs(assumed_period);
    for (const Device& device : segment.devices) {
        for (const Job& job : jobs.of(device)) {
            const Duration time = job_time(device, segment.port.transport, job);
            const Duration period = job.rate.period_at(device.poll.value_or(0s));
            if (job.rate.kind == ReadRate::Kind::once) continue;
            if (job.rate.kind == ReadRate::Kind::setting) {
                settings_load += to_seconds(time) / to_seconds(std::max(period, time));
            } else if (job.rate.kind == ReadRate::Kind::poll && !device.poll) {
                timing.cycle += time;
            } else if (period == 0s) {
                saturated = true;
            } else {
                timing.fixed_load += to_seconds(time) / to_seconds(period);
            }
        }
    }
    timing.period = segment_period(segment, timing, timing.cycle);
    timing.load =
        timing.fixed_load + (timing.period > 0s ? to_seconds(timing.cycle) / to_seconds(timing.period) : 0);
    // Settings get at least background_share, and more if the bus has room.
    timing.load += std::min(settings_load, std::max(background_share, 1 - timing.load));
    if (saturated || (timing.period == 0s && timing.cycle > 0s)) timing.load = std::max(timing.load, 1.0);
    return timing;
}

bool reads_more_for_mirror(Device device, Duration period) {
    const auto is_fact = [](const Point& point) { return point.role == Role::fact; };
    const auto same_reads = [](const Job& one, const Job& other) {
        return one.rate == other.rate && one.reads == other.reads;
    };
    const bool all_enabled =
        std::find(device.enabled.begin(), device.enabled.end(), false) == device.enabled.end();
    if (all_enabled && device.profile->blocks.empty() && std::ranges::none_of(device.points(), is_fact))
        return false;
    const std::vector<Job> with = initial_jobs(device, period);
    device.mirror_unit.reset();
    return !std::ranges::equal(with, initial_jobs(device, period), same_reads);
}

}  // namespace

Duration job_time(const Device& device, Transport transport, const Job& job) {
    Duration total{};
    for (const Location& read : job.reads) {
        total += Framing{transport, device.target, Request{.location = read}}.duration();
    }
    return total;
}

Duration segment_period(const Segment& segment, const SegmentTiming& timing, Duration cycle) {
    const double room = std::max(1 - 1.25 * timing.fixed_load, 0.1);
    return segment.poll.value_or(auto_period(from_seconds(to_seconds(cycle) / room)));
}

std::vector<Job> initial_jobs(const Device& device, Duration segment_period) {
    return plan_device(DeviceGraph(device), ReadConstraints(*device.profile),
                       device.poll.value_or(segment_period));
}

const std::vector<Job>& InitialJobs::of(const Device& device) {
    for (const auto& [other, jobs] : planned_) {
        if (planned_alike(device, *other)) return jobs;
    }
    return planned_.emplace_back(&device, initial_jobs(device, segment_period_)).second;
}

void drop_mirror_only_reads(std::vector<Segment>& segments) {
    for (Segment& segment : segments) {
        std::vector<Device>& devices = segment.devices;
        const Duration period = segment.poll.value_or(auto_period({}));
        std::vector<bool> drops;
        for (std::size_t index = 0; index < devices.size(); ++index) {
            const std::size_t first = first_planned_alike(devices, index);
            drops.push_back(first < index ? drops[first] : reads_more_for_mirror(devices[index], period));
        }
        for (std::size_t index = 0; index < devices.size(); ++index) {
            if (drops[index]) devices[index].mirror_unit.reset();
        }
    }
}

SegmentTiming plan_timing(const Segment& segment) {
    // Which reads are needed depends a little on the period, and an automatic period depends on the reads.
    const SegmentTiming first = timing_at(segment, segment.poll.value_or(auto_period({})));
    return first.period == segment.poll.value_or(auto_period({})) ? first : timing_at(segment, first.period);
}

}  // namespace multidrop
