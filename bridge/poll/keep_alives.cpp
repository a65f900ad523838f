#include "poll/keep_alives.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/log.hpp"
#include "model/locations.hpp"

namespace multidrop {
namespace {

constexpr std::string_view newer_command = "a newer command replaces it";

bool is_written_at(const Profile& profile, const Point& point, const Location& location) {
    return std::ranges::any_of(write_locations_of(point),
                               [&](const Location& own) { return overlaps(profile, own, location); });
}

bool share_bits(const Point& one, const Point& other) {
    if (!is_bit_field(one) || !is_bit_field(other) || one.location != other.location) return true;
    return one.bits->lowest < other.bits->lowest + other.bits->width &&
           other.bits->lowest < one.bits->lowest + one.bits->width;
}

bool is_same_repeat(const KeepAlives::Repeat& one, const KeepAlives::Repeat& other) {
    return one.command == other.command && one.change.points == other.change.points;
}

}  // namespace

std::string KeepAlives::begin(std::size_t device, CommandId command, const WriteRun& run, Instant asked_at,
                              Instant sent_at) {
    const DeviceGraph& graph = bus_.devices[device].graph();
    std::string note;
    for (const PointIndex index : run.plan()->points) {
        const Point& point = graph.point(index);
        if (!point.write.keep_alive) continue;
        const auto [interval, duration] = *point.write.keep_alive;
        const auto value =
            decode(graph.profile(), index, run.plan()->expected.source(), graph.device().units);
        Change change = *std::ranges::find_if(
            run.changes(), [&](const Change& each) { return std::ranges::count(each.points, index) > 0; });
        change.points = std::vector<PointIndex>{index};
        // A client's raw data would be wrong once the unit, the scale or another field of the register
        // changes.
        if (value && std::holds_alternative<Bytes>(change.input) &&
            (point.bits || !graph[index].inputs.empty()))
            change.input = value->metric;
        const Entry& entry =
            entries_.emplace_back(Entry{{device, command, std::move(change)},
                                        {index, value ? value->text : "", asked_at + duration},
                                        sent_at + interval});
        note = fmt::format("kept alive: repeated every {} for {}", describe(interval), describe(duration));
        log::info("{}: keep-alive begins, every {} for {}", name_of_entry(entry), describe(interval),
                  describe(duration));
        publish(device);
    }
    return note;
}

void KeepAlives::end_for(std::size_t device, const Location& written) {
    const Profile& profile = bus_.devices[device].graph().profile();
    end_if(
        [&](const Entry& entry) {
            return entry.repeat.device == device && is_written_at(profile, point_of(entry), written);
        },
        newer_command);
}

void KeepAlives::end_for(std::size_t device, const WritePlan& plan) {
    const Profile& profile = bus_.devices[device].graph().profile();
    const auto is_replaced = [&](const Entry& entry) {
        const Point& kept = point_of(entry);
        return entry.repeat.device == device && std::ranges::any_of(plan.points, [&](PointIndex index) {
                   const Point& point = profile.points[index];
                   const auto meets = [&](const Location& location) {
                       return is_written_at(profile, kept, location);
                   };
                   return &point == &kept ||
                          (share_bits(point, kept) && std::ranges::any_of(write_locations_of(point), meets));
               });
    };
    end_if(is_replaced, newer_command);
}

void KeepAlives::end_command(CommandId command, std::string_view why) {
    end_if([&](const Entry& entry) { return entry.repeat.command == command; }, why);
}

void KeepAlives::end_all(std::string_view why) {
    end_if([](const Entry& /*entry*/) { return true; }, why);
}

std::vector<KeepAlives::Repeat> KeepAlives::take_due() {
    if (entries_.empty()) return {};
    const Instant now = bus_.now();
    end_if([&](const Entry& entry) { return now >= entry.shown.until; }, "its time is over");
    end_if([&](const Entry& entry) { return bus_.devices[entry.repeat.device].health().offline(); },
           "the device is offline");
    std::vector<Repeat> due;
    for (Entry& entry : entries_) {
        if (entry.under_way || now < entry.due) continue;
        const Duration interval = point_of(entry).write.keep_alive->interval;
        entry.due = std::max(entry.due + interval, now + interval / 2);
        entry.under_way = true;
        due.push_back(entry.repeat);
    }
    return due;
}

bool KeepAlives::is_wanted(const Repeat& repeat) const {
    return std::ranges::any_of(entries_,
                               [&](const Entry& entry) { return is_same_repeat(entry.repeat, repeat); });
}

void KeepAlives::note_result(const Repeat& repeat, const CommandResult& result) {
    const auto is_it = [&](const Entry& entry) { return is_same_repeat(entry.repeat, repeat); };
    const auto entry = std::ranges::find_if(entries_, is_it);
    if (entry == entries_.end()) return;
    entry->under_way = false;
    const bool was_failing = std::exchange(entry->failing, !result);
    if (result) return log::debug("{}: keep-alive sent", name_of_entry(*entry));
    using enum Refusal::Reason;
    const Refusal& refusal = result.error();
    if (refusal.reason != unreachable && refusal.reason != busy && refusal.reason != rejected)
        return end_if(is_it, refusal.message);
    if (!was_failing) log::warning("{}: a keep-alive failed: {}", name_of_entry(*entry), refusal.message);
}

Instant KeepAlives::next_due() const {
    Instant next = never;
    for (const Entry& entry : entries_)
        next = std::min({next, entry.shown.until, entry.under_way ? never : entry.due});
    return next;
}

const Point& KeepAlives::point_of(const Entry& entry) const {
    return bus_.devices[entry.repeat.device].graph().point(entry.shown.point);
}

std::string KeepAlives::name_of_entry(const Entry& entry) const {
    return fmt::format("{}/{}{}{}", bus_.devices[entry.repeat.device].device().name, point_of(entry).name,
                       entry.shown.value.empty() ? "" : " = ", entry.shown.value);
}

void KeepAlives::end_if(const std::function<bool(const Entry&)>& ends, std::string_view why) {
    for (auto entry = entries_.begin(); entry != entries_.end();) {
        if (!ends(*entry)) {
            ++entry;
            continue;
        }
        log::info("{}: keep-alive ends: {}", name_of_entry(*entry), why);
        const std::size_t device = entry->repeat.device;
        entry = entries_.erase(entry);
        publish(device);
    }
}

void KeepAlives::publish(std::size_t device) {
    std::vector<KeptAlive> shown;
    for (const Entry& entry : entries_) {
        if (entry.repeat.device == device) shown.push_back(entry.shown);
    }
    bus_.devices[device].set_kept_alive(std::move(shown));
    bus_.publish(device);
}

}  // namespace multidrop
