#pragma once

#include <deque>

#include "bus/engine.hpp"
#include "plan/timing.hpp"
#include "poll/device_scheduler.hpp"
#include "poll/profile_catalogue.hpp"
#include "store/store.hpp"

namespace multidrop {

/// What polling and writing share: the wire, the devices on it, and the way to the outputs.
class BusAccess {
public:
    BusAccess(std::shared_ptr<SegmentSlot> slot, Store& store, Link& link, Tracer tracer);
    BusAccess(const BusAccess&) = delete;
    BusAccess& operator=(const BusAccess&) = delete;

    const Segment& segment() const { return slot_->segment(); }
    SegmentSlot& slot() { return *slot_; }
    Instant now() const { return engine.now(); }
    Instant ready_at(std::size_t device) const { return engine.ready_at(devices[device].device().target); }

    /// One exchange, counted for the segment. Counting it for the device is left to the caller.
    Outcome exchange(std::size_t device, const Request& request, ReplyWait reply_wait = {}) {
        return exchange(devices[device].device().target, request, reply_wait);
    }
    Outcome exchange(const Target& target, const Request& request, ReplyWait reply_wait = {});

    /// Gives the last exchange to the device whose turn it was, and publishes what has come of it.
    DeviceScheduler::Progress record(std::size_t device, const DeviceScheduler::Turn& turn,
                                     const Request& request, const Outcome& outcome, Instant now);

    /// Gives the catalogue to the devices that wait for it. Returns when to call again at the latest.
    Instant supply_profiles();

    void publish(std::size_t device);
    /// Brings the segment's line counters up to date.
    void report_line();

    Engine engine;
    const SegmentTiming planned;
    SegmentPeriods periods;
    std::deque<DeviceScheduler> devices;
    /// With none, a device that fails its fingerprint is never taken for another.
    std::shared_ptr<ProfileCatalogue> catalogue;

private:
    void warn_of_echo();

    std::shared_ptr<SegmentSlot> slot_;
    Store& store_;
    bool echo_warned_ = false;
    bool profiles_wanted_ = true;  ///< Some verifier may be waiting for the catalogue.
};

/// Gives a segment's frames to whoever follows them, and to `also`. The slot must outlive it.
Tracer feed_tracer(SegmentSlot& slot, Tracer also);

}  // namespace multidrop
