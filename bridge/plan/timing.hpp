#pragma once

#include "plan/read_jobs.hpp"

/// How long a plan takes on the wire.
namespace multidrop {

/// The most of a busy bus's time that goes to settings and fixed facts.
inline constexpr double background_share = 0.1;

/// With devices that answer after one frame silence.
Duration job_time(const Device& device, Transport transport, const Job& job);

struct SegmentTiming {
    Duration cycle{};       ///< One poll of every device that follows the segment's period.
    Duration period{};      ///< Zero for `poll: max`.
    double fixed_load = 0;  ///< Share of the wire that goes to periods that devices and points chose.
    double load = 0;        ///< Share of the wire that all of it asks for.

    bool overloaded() const { return load > 1.0001; }
};

/// A device's jobs before anything has been learned about it.
std::vector<Job> initial_jobs(const Device& device, Duration segment_period);

/// The same for many devices. Those that differ only in name and address are planned once.
class InitialJobs {
public:
    explicit InitialJobs(Duration segment_period) : segment_period_(segment_period) {}

    /// The device must outlive this object. The result is valid until the next call.
    const std::vector<Job>& of(const Device& device);

private:
    Duration segment_period_;
    std::vector<std::pair<const Device*, std::vector<Job>>> planned_;
};

/// For a gateway with no mirror: takes the mirror unit from each device that would be read more for its sake.
/// The others keep theirs, so that adding a mirror later restarts no segment without need.
void drop_mirror_only_reads(std::vector<Segment>& segments);

SegmentTiming plan_timing(const Segment& segment);

/// The segment's period if a cycle takes this long.
Duration segment_period(const Segment& segment, const SegmentTiming& timing, Duration cycle);

}  // namespace multidrop
