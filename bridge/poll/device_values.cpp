#include "poll/device_values.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/locations.hpp"
#include "model/range.hpp"
#include "model/raw.hpp"
#include "poll/formula_values.hpp"

namespace multidrop {
namespace {

/// A total that can be negative is one such as import less export.
bool is_difference(const Case& counter) {
    return counter.valid_min.value_or(0) < 0;
}

}  // namespace

DeviceValues::DeviceValues(const DeviceGraph& graph, std::shared_ptr<const DeviceState> initial,
                           Lifetime lifetime)
    : state(std::move(initial)), graph_(graph), lifetime_(std::move(lifetime)), known_(graph.size()) {}

void DeviceValues::set_plan(std::shared_ptr<const DevicePlan> plan) {
    const Profile& profile = graph_.profile();
    const std::vector<MirroredRange>& ranges = plan->mirrored;
    std::vector<Instant> read_at(ranges.size());
    for (std::size_t each = 0; each < mirrored_.size(); ++each) {
        const MirroredRange& old = mirrored_[each];
        bool still_read = false;
        for (std::size_t next = 0; next < ranges.size(); ++next) {
            const MirroredRange& range = ranges[next];
            still_read =
                still_read || (covers(profile, range.location, old.location) && range.rate == old.rate);
            if (overlaps(profile, range.location, old.location))
                read_at[next] = std::max(read_at[next], mirrored_at_[each]);
        }
        if (!still_read) state.edit().registers.forget(old.location, profile.stride(old.location.table));
    }
    mirrored_ = ranges;
    mirrored_at_ = std::move(read_at);
    plan_ = std::move(plan);
}

DataSource DeviceValues::source() const {
    return [this](PointIndex index) -> std::optional<ByteView> {
        if (known_[index].data.empty()) return std::nullopt;
        return known_[index].bytes();
    };
}

std::vector<PointIndex> DeviceValues::commit(const ReadLog& log, const std::vector<PointIndex>& points,
                                             Reader reader) {
    last_lifetime_.reset();
    // Inputs go first, whichever read happened to show them: a change of one drops what is known of its
    // dependents.
    for (const PointIndex index : graph_.all_inputs()) take_point(log, index, reader);
    for (const PointIndex index : points) {
        if (!graph_[index].is_formula) take_point(log, index, reader);
    }
    take_formulas(log, points);
    for (const ReadLog::Entry& entry : log.entries()) {
        if (entry.result == ReadLog::Entry::Result::answered)
            mirror(entry.location, entry.data, entry.time, false);
        if (entry.result == ReadLog::Entry::Result::refused)
            mirror(entry.location, std::nullopt, entry.time, false);
    }
    if (std::exchange(limits_changed_, false)) refresh_limits();
    std::erase_if(outdated_, [&](PointIndex index) { return !known_[index].data.empty(); });
    return std::exchange(outdated_, {});
}

void DeviceValues::take_point(const ReadLog& log, PointIndex index, Reader reader) {
    const ReadLog::Entry* entry = log.find(index);
    if (entry == nullptr) return take_refusal(log, index, reader);
    Known& known = known_[index];
    if (entry->time <= known.read_at) return;
    // Only polls move a counter on, so that each value passes its filter.
    if (reader == Reader::command && counters_.count(index) > 0) return;
    known.read_at = entry->time;

    const ByteView data = *log.data_at(*entry, index);
    const bool inputs_current = inputs_are_current(index, log, *entry);
    const bool is_counter = graph_[index].is_counter;
    if (!is_counter && inputs_current && known.is_reading && !known.data.empty() &&
        known.data == as_text(data)) {
        renew_reading(index, *entry);
    } else {
        const DataSource source = log.source_at(*entry);
        auto value = decode(graph_.profile(), index, source, graph_.device().units);
        if (value && is_counter && holds_back(index, source, value->metric)) return;
        // A command reads no formula's other operands, so a formula that it changes needs a run of its own.
        if (reader == Reader::command && (!value || value->text != state->readings[index].value.text))
            outdated_.insert(outdated_.end(), graph_[index].formulas.begin(), graph_[index].formulas.end());
        set_reading(index, std::move(value), *entry);
        known.is_reading = inputs_current;
        // The reading was true at its time. But its raw data must never be seen beside another unit or mode.
        if (!inputs_current) return outdated_.push_back(index);
        keep_data(index, data);
    }
    if (!graph_[index].input_locations.empty() || is_counter) mirror_point(index, data, entry->time);
}

void DeviceValues::take_formulas(const ReadLog& log, const std::vector<PointIndex>& points) {
    const auto filter = [&](PointIndex index, Instant time, const Value& value) -> FormulaValues::Result {
        // A counter in registers has been through its filter. A formula goes through it once for each read.
        if (graph_.point(index).formula && time > known_[index].read_at) {
            known_[index].read_at = time;
            const int decimals = graph_.point(index).decimals.value_or(0);
            // Kept even if the point is off, since other formulas may need it later in this run.
            if (counters_[index].accepts(value.metric, std::pow(10.0, -decimals),
                                         is_difference(graph_.point(index).cases.front())))
                set_reading(index, value, *log.find(index));
        }
        // Another job may have read it again during this run. Then only that value has been through the
        // filter.
        const Reading& published = state->readings[index];
        if (published.read_at < time || published.quality != Quality::good) return std::nullopt;
        return published.value;
    };
    std::optional<FormulaValues> formulas;
    for (const PointIndex index : points) {
        if (!graph_[index].is_formula) continue;
        const ReadLog::Entry* entry = log.find(index);
        if (entry == nullptr) take_refusal(log, index, Reader::poll);
        if (entry == nullptr || entry->time <= state->readings[index].read_at) continue;
        if (!formulas) formulas.emplace(graph_, log, filter);
        if (const auto& value = formulas->value(index)) set_reading(index, *value, *entry);
    }
}

void DeviceValues::set_reading(PointIndex index, tl::expected<Value, Quality> value,
                               const ReadLog::Entry& entry) {
    Reading& reading = state.edit().readings[index];
    reading.quality = value ? Quality::good : value.error();
    reading.value = value ? std::move(*value) : Value{};
    renew_reading(index, entry);
}

void DeviceValues::renew_reading(PointIndex index, const ReadLog::Entry& entry) {
    Reading& reading = state.edit().readings[index];
    reading.time = entry.wall_time;
    reading.read_at = entry.time;
    reading.expires = expiry(entry.time, graph_[index].rate);
}

void DeviceValues::mirror_point(PointIndex index, ByteView data, Instant time) {
    if (const Location& whole = graph_[index].whole; whole.count > 0) return mirror(whole, data, time, true);
    for (const Piece& piece : pieces_of(locations_of(graph_.point(index)), data))
        mirror(piece.location, piece.data, time, true);
}

void DeviceValues::take_refusal(const ReadLog& log, PointIndex index, Reader reader) {
    const ReadLog::Entry* refusal = log.refusal(index);
    if (refusal == nullptr || refusal->time < std::max(known_[index].read_at, state->readings[index].read_at))
        return;
    // Its own job must ask again, or a fact would stay refused for good.
    if (reader == Reader::command) outdated_.push_back(index);
    state.edit().readings[index].quality = Quality::refused;
    known_[index].data.clear();
    // Where only an input was refused, the register itself is still what the device said.
    for (const Location& location : locations_of(graph_.point(index))) {
        if (const ReadLog::Entry* entry = log.latest(location))
            mirror(location, slice(graph_.profile(), entry->location, entry->data, location), entry->time,
                   true);
    }
}

bool DeviceValues::inputs_are_current(PointIndex index, const ReadLog& log,
                                      const ReadLog::Entry& entry) const {
    const std::vector<PointIndex>& inputs = graph_[index].inputs;
    return std::all_of(inputs.begin(), inputs.end(), [&](PointIndex input) {
        return !known_[input].data.empty() &&
               same_value(graph_.point(input), known_[input].bytes(), *log.data_at(entry, input));
    });
}

void DeviceValues::keep_data(PointIndex index, ByteView data) {
    std::string& kept = known_[index].data;
    if (kept == as_text(data)) return;
    const DeviceGraph::Node& node = graph_[index];
    if (!node.dependents.empty() &&
        (kept.empty() || !same_value(graph_.point(index), known_[index].bytes(), data))) {
        limits_changed_ = true;
        for (const PointIndex dependent : node.dependents) {
            if (known_[dependent].data.empty()) continue;
            known_[dependent].data.clear();
            for (const Location& location : locations_of(graph_.point(dependent)))
                state.edit().registers.forget(location, graph_.profile().stride(location.table));
            outdated_.push_back(dependent);
        }
    }
    limits_changed_ = limits_changed_ || kept.empty() || node.is_limit;
    kept = as_text(data);
}

bool DeviceValues::holds_back(PointIndex index, const DataSource& source, double value) {
    const Point& point = graph_.point(index);
    const Case active = *scaled_case(graph_.profile(), index, source);
    const double to_metric = active.unit.factor / shown_unit(point, UnitSystem::metric).factor;
    return !counters_[index].accepts(value, raw_range(point).resolution * std::abs(active.scale) * to_metric,
                                     is_difference(active));
}

void DeviceValues::mirror(const Location& location, std::optional<ByteView> data, Instant time,
                          bool for_point) {
    const Profile& profile = graph_.profile();
    const int stride = profile.stride(location.table);
    auto each =
        std::lower_bound(mirrored_.begin(), mirrored_.end(), Location{location.table, location.address, 0},
                         [](const MirroredRange& one, const Location& key) { return one.location < key; });
    for (; each != mirrored_.end(); ++each) {
        const Location& range = each->location;
        if (range.table != location.table || range.address >= end_of(profile, location)) break;
        Instant& read_at = mirrored_at_[static_cast<std::size_t>(each - mirrored_.begin())];
        if (time <= read_at || !covers(profile, location, range)) continue;
        if (each->follows_point && !for_point && data) continue;
        read_at = time;
        if (data) {
            state.edit().registers.store(range, stride, slice(profile, location, *data, range),
                                         expiry(time, each->rate));
        } else {
            state.edit().registers.forget(range, stride);
        }
    }
}

void DeviceValues::refresh_limits() {
    const Device& device = graph_.device();
    for (PointIndex index = 0; index < graph_.size(); ++index) {
        if (graph_.point(index).access == Access::read || !device.enabled[index]) continue;
        state.edit().readings[index].limits = live_limits(graph_.profile(), index, source(), device.units);
    }
}

Instant DeviceValues::expiry(Instant time, const ReadRate& rate) {
    if (!last_lifetime_ || last_lifetime_->first != rate) last_lifetime_.emplace(rate, lifetime_(rate));
    const Duration lifetime = last_lifetime_->second;
    return lifetime == Duration::max() ? never : time + lifetime;
}

void DeviceValues::note_written(PointIndex index) {
    counters_.erase(index);
    for (const PointIndex formula : graph_[index].formulas) counters_.erase(formula);
}

void DeviceValues::forget() {
    state.edit().online = false;
    state.edit().registers.forget_all();
    for (Reading& reading : state.edit().readings) {
        if (reading.quality != Quality::unread) reading.quality = Quality::stale;
    }
    for (Known& known : known_) known.data.clear();
}

}  // namespace multidrop
