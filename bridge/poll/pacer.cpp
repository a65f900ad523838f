#include "poll/pacer.hpp"

#include <algorithm>

namespace multidrop {

Pacer::Pacer(BusAccess& bus)
    : bus_(bus),
      planned_(plan_timing(bus.segment())),
      polled_(bus.stations.size()),
      window_start_(bus.now()) {
    bus_.pace.period = planned_.period;
    bus_.pace.settings_round = from_seconds(to_seconds(planned_.settings) / background_share);
    // Until a round has been timed, any device may take its whole time-out.
    for (const Station& station : bus_.stations) {
        bus_.pace.longest_cycle += station.poll_time() + station.device().target.timeout;
    }
    bus_.slot().state.update([&](SegmentState& state) {
        state.period = planned_.period;
        state.planned_cycle = planned_.cycle;
        state.load = std::min(planned_.load, 1.0);
    });
}

void Pacer::update(std::size_t device, const Station::Progress& progress) {
    if (progress.overrun) bus_.slot().state.update([](SegmentState& state) { ++state.overruns; });
    if (progress.polled) polled_[device] = true;
    bool round_complete = progress.polled;
    for (std::size_t other = 0; other < polled_.size() && round_complete; ++other) {
        const Station& station = bus_.stations[other];
        round_complete = polled_[other] || !station.follows_segment() || station.health().doubtful() ||
                         station.memory().state.online == false;
    }
    if (round_complete && (bus_.stations[device].follows_segment() || planned_.cycle == 0s)) end_round();
    measure_load(2 * std::max<Duration>(bus_.pace.period, 5s));
}

void Pacer::end_round() {
    Duration cycle{};
    Duration everyone{};
    for (std::size_t device = 0; device < polled_.size(); ++device) {
        const Station& station = bus_.stations[device];
        everyone += station.poll_time();
        if (polled_[device] && (station.follows_segment() || planned_.cycle == 0s))
            cycle += station.poll_time();
    }
    std::fill(polled_.begin(), polled_.end(), false);
    // Jitter that the headroom absorbs leaves the period as `check` gave it.
    const bool slower = cycle > planned_.cycle * 11 / 10;
    bus_.pace.period = segment_period(bus_.segment(), planned_, slower ? cycle : planned_.cycle);
    bus_.pace.longest_cycle = everyone * 5 / 4;
    bus_.slot().state.update([&](SegmentState& state) {
        state.period = bus_.pace.period;
        state.last_cycle = cycle;
        state.cycle_times.add(cycle);
    });
    measure_load(2s);
}

/// Windows end with a round where they can, so that each holds whole periods.
void Pacer::measure_load(Duration shortest_window) {
    const Duration window = bus_.now() - window_start_;
    if (window < shortest_window) return;
    // The first window holds a round but not the pause before it.
    const bool publish = std::exchange(warmed_up_, true);
    window_start_ = bus_.now();
    bus_.slot().state.update([&](SegmentState& state) {
        const Duration busy = state.busy - std::exchange(busy_at_window_start_, state.busy);
        if (publish) state.load = std::min(to_seconds(busy) / to_seconds(window), 1.0);
    });
}

}  // namespace multidrop
