#include "poll/bus_access.hpp"

#include "base/log.hpp"

namespace multidrop {

Tracer feed_tracer(SegmentSlot& slot, Tracer also) {
    const FrameFeed& feed = slot.frames;
    const std::atomic<bool>* wanted = also ? nullptr : &feed.followed();
    const auto take = [&feed, also = std::move(also)](const TraceEvent& event) {
        if (also) also(event);
        if (!feed.followed()) return;
        const auto age = std::chrono::duration_cast<WallTime::duration>(Clock::now() - event.time);
        feed.publish({.time = std::chrono::system_clock::now() - age,
                      .at = event.time,
                      .sent = event.sent,
                      .address = event.address,
                      .bytes = {event.bytes.begin(), event.bytes.end()},
                      .text = frame_text(event.bytes),
                      .meaning = event.meaning});
    };
    return {take, wanted};
}

BusAccess::BusAccess(std::shared_ptr<SegmentSlot> slot, Store& store, Link& link, Tracer tracer)
    : engine(link, slot->segment().port, feed_tracer(*slot, std::move(tracer))),
      planned(plan_timing(slot->segment())),
      slot_(std::move(slot)),
      store_(store) {
    periods.period = planned.period;
    for (std::size_t index = 0; index < segment().devices.size(); ++index) {
        const std::size_t first = first_planned_alike(segment().devices, index);
        devices.emplace_back(segment().devices[index], segment().port.transport, slot_->device_state(index),
                             periods, first < index ? &devices[first] : nullptr, now());
    }
}

Outcome BusAccess::exchange(const Target& target, const Request& request, ReplyWait reply_wait) {
    Outcome outcome = engine.exchange(target, request, reply_wait);
    slot_->state.update([&](SegmentState& state) {
        state.busy += engine.stats().last_duration;
        if (outcome && outcome->acknowledged) state.response_times.add(outcome->response_time);
    });
    report_line();
    warn_of_echo();
    return outcome;
}

DeviceScheduler::Progress BusAccess::record(std::size_t device, const DeviceScheduler::Turn& turn,
                                            const Request& request, const Outcome& outcome, Instant now) {
    DeviceScheduler& scheduler = devices[device];
    const auto progress = scheduler.record(turn, request, outcome, engine.stats().last_duration, now);
    if (progress.publish) publish(device);
    if (scheduler.verifier().needs_profiles()) profiles_wanted_ = true;
    return progress;
}

void BusAccess::report_line() {
    slot_->state.update([&](SegmentState& state) {
        state.noise_bytes = engine.stats().noise_bytes;
        state.stray_frames = engine.stats().stray_frames;
    });
}

void BusAccess::warn_of_echo() {
    const std::optional<bool> echo = engine.stats().echo;
    if (echo_warned_ || !echo || *echo == segment().port.echo) return;
    echo_warned_ = true;
    if (*echo) {
        log::warning("segment {}: the adapter hears its own requests; set echo: true", segment().name);
    } else {
        log::warning("segment {}: a request was not echoed; if the adapter never does, remove echo: true",
                     segment().name);
    }
}

Instant BusAccess::supply_profiles() {
    constexpr Duration while_loading = 10ms;
    if (!profiles_wanted_) return never;
    Instant again_at = never;
    for (std::size_t device = 0; device < devices.size(); ++device) {
        if (!devices[device].verifier().needs_profiles()) continue;
        const auto known = catalogue ? catalogue->profiles() : std::make_shared<const KnownProfiles>();
        if (!known) return now() + while_loading;
        devices[device].take_profiles(*known, now());
        publish(device);
        again_at = now();
    }
    profiles_wanted_ = again_at != never;
    return again_at;
}

void BusAccess::publish(std::size_t device) {
    store_.publish({slot_, device, devices[device].visible_state()});
}

}  // namespace multidrop
