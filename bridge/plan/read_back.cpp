#include "plan/read_back.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "model/locations.hpp"

namespace multidrop {
namespace {

/// `base` with the bits that the part changes taken from `data`. The other bits beside a field may change by
/// themselves.
Bytes with_changed_bits(const Profile& profile, const WritePart& part, Bytes base, const Bytes& data) {
    const Point& point = profile.points[part.point];
    if (!point.bits || part.request.location.table == Table::command) return data;
    for (std::size_t at = 0; at < base.size(); ++at) {
        const unsigned changed = (*part.old_data)[at] ^ part.request.data[at];
        base[at] = static_cast<std::uint8_t>((base[at] & ~changed) | (data[at] & changed));
    }
    return base;
}

/// The requests that give the points in a whole block their old values. None if it holds none of them.
std::vector<Request> block_undo(const Profile& profile, const WriteFrame& frame,
                                const std::vector<PointIndex>& points, const RegisterSnapshot& seen) {
    const Location& block = frame.request.location;
    Bytes data = seen.get(block).value_or(frame.request.data);
    std::optional<PointIndex> first;
    for (const WritePart& part : frame.parts) {
        if (!part.old_data || std::count(points.begin(), points.end(), part.point) == 0) continue;
        const ByteView base = slice(profile, block, data, part.request.location);
        const Bytes old = with_changed_bits(profile, part, {base.begin(), base.end()}, *part.old_data);
        overwrite(profile, block, data, {part.request.location, old});
        first = first.value_or(part.point);
    }
    if (!first) return {};
    std::vector<Request> requests = unlock_requests(profile, profile.points[*first]);
    requests.push_back({Operation::write_multiple, block, std::move(data)});
    return requests;
}

PartState state_of(const Profile& profile, const WritePart& part, const RegisterSnapshot& seen) {
    const auto data = part.shown_at && part.old_data ? seen.get(*part.shown_at) : std::nullopt;
    if (!data) return PartState::unknown;
    const bool is_new = with_changed_bits(profile, part, *data, part.request.data) == *data;
    const bool is_old = with_changed_bits(profile, part, *data, *part.old_data) == *data;
    if (is_new) return is_old ? PartState::no_change : PartState::new_data;
    if (is_old) return PartState::old_data;
    // A counter moves on by itself.
    return profile.points[part.point].counter ? PartState::unknown : PartState::other_data;
}

}  // namespace

std::optional<RegisterSnapshot> consistent_snapshot(const DeviceGraph& graph, const ReadLog& log,
                                                    const std::vector<PointIndex>& points) {
    const Profile& profile = graph.profile();
    RegisterSnapshot snapshot(profile);
    for (const PointIndex index : points) {
        const ReadLog::Entry* entry = log.find(index);
        if (entry == nullptr && log.refused(index)) continue;
        if (entry == nullptr) return std::nullopt;
        const DataSource source = log.source_at(*entry);
        snapshot.put(graph.point(index), *source(index));
        for (const PointIndex input : graph[index].inputs) {
            const ReadLog::Entry* last = log.find(input);
            if (last == nullptr) return std::nullopt;
            const ByteView latest = *log.source_at(*last)(input);
            if (!same_value(graph.point(input), *source(input), latest)) return std::nullopt;
            snapshot.put(graph.point(input), latest);
        }
    }
    return snapshot;
}

RegisterSnapshot latest_snapshot(const Profile& profile, const ReadLog& log) {
    RegisterSnapshot snapshot(profile);
    for (const ReadLog::Entry& entry : log.entries()) {
        if (entry.result == ReadLog::Entry::Result::answered) snapshot.put(entry.location, entry.data);
    }
    return snapshot;
}

bool shows_write(const DeviceGraph& graph, const WritePlan& plan, const ReadLog& log, PointIndex index) {
    const ReadLog::Entry* entry = log.find(index);
    if (entry == nullptr) return false;
    const DataSource found = log.source_at(*entry);
    const DataSource expected = plan.expected.source();
    const auto copy = stored_copy(graph.point(index));
    const ReadLog::Entry* stored = copy ? log.latest(*copy) : nullptr;
    if (stored != nullptr && !confirms(graph.point(index), *expected(index), stored->data)) return false;
    if (has_live_scale(graph.point(index))) {
        // A device may show the same value with another exponent.
        const auto wanted = decode(graph.profile(), index, expected, UnitSystem::metric);
        const auto shown = decode(graph.profile(), index, found, UnitSystem::metric);
        const bool same_scaling =
            scaled_case(graph.profile(), index, expected) == scaled_case(graph.profile(), index, found);
        if (!same_scaling) return wanted && shown && wanted->metric == shown->metric;
    }
    return confirms(graph.point(index), *expected(index), *found(index)) &&
           active_case(graph.profile(), index, expected) == active_case(graph.profile(), index, found);
}

std::string describe_values(const DeviceGraph& graph, const ReadLog& log,
                            const std::vector<PointIndex>& points, std::string_view verb) {
    constexpr std::size_t most_named = 8;
    std::string text;
    for (std::size_t at = 0; at < std::min(points.size(), most_named); ++at) {
        std::string shown = "no value";
        if (const ReadLog::Entry* entry = log.find(points[at])) {
            const auto value =
                decode(graph.profile(), points[at], log.source_at(*entry), graph.device().units);
            if (value) shown = value->text;
        }
        text += fmt::format("{}{} {} {}", at == 0 ? "" : ", ", graph.point(points[at]).name, verb, shown);
    }
    return points.size() > most_named ? fmt::format("{}, and {} more", text, points.size() - most_named)
                                      : text;
}

std::vector<PointIndex> points_with(const Profile& profile, std::span<const WriteFrame> frames,
                                    const RegisterSnapshot& seen, std::initializer_list<PartState> states) {
    std::vector<PointIndex> points;
    for (const WriteFrame& frame : frames) {
        for (const WritePart& part : frame.parts) {
            if (std::count(states.begin(), states.end(), state_of(profile, part, seen)) > 0)
                points.push_back(part.point);
        }
    }
    sort_unique(points);
    return points;
}

std::vector<Request> undo_requests(const DeviceGraph& graph, const WritePlan& plan,
                                   const std::vector<PointIndex>& points, const RegisterSnapshot& seen) {
    const Profile& profile = graph.profile();
    std::vector<std::vector<Request>> values;
    std::size_t inputs = 0;
    std::optional<PointIndex> last;
    auto value = values.end();
    for (const WriteFrame& frame : plan.frames) {
        if (frame.whole_block) {
            values.insert(values.begin() + static_cast<std::ptrdiff_t>(inputs),
                          block_undo(profile, frame, points, seen));
            last.reset();
            continue;
        }
        for (const WritePart& part : frame.parts) {
            if (!part.old_data || std::count(points.begin(), points.end(), part.point) == 0) continue;
            if (std::exchange(last, part.point) != part.point) {
                const std::vector<PointIndex> sharers = graph.polled_with(part.point);
                const bool is_input = std::any_of(sharers.begin(), sharers.end(), [&](PointIndex index) {
                    return !graph[index].dependents.empty();
                });
                value =
                    values.insert(values.begin() + static_cast<std::ptrdiff_t>(is_input ? inputs++ : inputs),
                                  unlock_requests(profile, graph.point(part.point)));
            }
            const Bytes base = seen.get(*part.shown_at).value_or(part.request.data);
            value->push_back({part.request.operation, part.request.location,
                              with_changed_bits(profile, part, base, *part.old_data)});
        }
    }
    std::vector<Request> requests;
    for (const std::vector<Request>& each : values) requests.insert(requests.end(), each.begin(), each.end());
    return requests;
}

}  // namespace multidrop
