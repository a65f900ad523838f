#include "mqtt/roster.hpp"

#include <algorithm>

namespace multidrop::mqtt {
namespace {

constexpr std::size_t devices_a_round = 32;
constexpr Duration round_period = 50ms;

/// Far enough back to be due, and unlike Instant::min() safe to calculate with.
constexpr Instant at_once{};

/// The first key after `cursor`, wrapping round, so that no device can keep the later ones waiting.
Roster::Key take_next(std::set<Roster::Key>& keys, Roster::Key& cursor) {
    const auto next = keys.upper_bound(cursor);
    return cursor = keys.extract(next == keys.end() ? keys.begin() : next).value();
}

}  // namespace

std::set<std::string> Roster::set_site(const Site& site, Instant now) {
    std::set<std::string> changed;
    for (auto each = by_name_.begin(); each != by_name_.end();) {
        if (std::ranges::find(site.segments, entries_.at(each->second).slot) != site.segments.end()) {
            ++each;
            continue;
        }
        changed.insert(each->first);
        forget(each->second);
        each = by_name_.erase(each);
    }
    for (const auto& slot : site.segments) {
        const std::vector<Device>& devices = slot->segment().devices;
        for (std::size_t i = 0; i < devices.size(); ++i) {
            const Key key{slot.get(), i};
            if (!by_name_.emplace(devices[i].name, key).second) continue;
            entries_.emplace(key, Entry{slot, DeviceTopics(settings_, topics_, devices[i], now)});
            schedule(key, at_once);
            changed.insert(devices[i].name);
        }
    }
    return changed;
}

void Roster::forget(Key key) {
    schedule(key, never);
    for (std::set<Key>* keys : {&news_, &unwritten_, &to_announce_}) keys->erase(key);
    entries_.erase(key);
}

std::vector<std::string> Roster::names() const {
    std::vector<std::string> all;
    all.reserve(by_name_.size());
    for (const auto& [name, key] : by_name_) all.push_back(name);
    return all;
}

void Roster::start_over() {
    to_announce_.clear();
    for (auto& [key, entry] : entries_) {
        entry.topics.start_over();
        unwritten_.insert(key);
        schedule(key, at_once);
    }
}

void Roster::repeat() {
    for (auto& [key, entry] : entries_) {
        entry.topics.repeat();
        schedule(key, at_once);
    }
}

void Roster::updated(Key device) {
    if (entries_.contains(device)) news_.insert(device);
}

bool Roster::surveyed(const Survey::Findings& findings, const DeviceTopics::Send& send) {
    const auto found = by_name_.find(findings.device);
    if (found == by_name_.end()) return false;
    entries_.at(found->second).topics.surveyed(findings, send);
    schedule(found->second, at_once);
    return true;
}

void Roster::schedule(Key key, Instant due) {
    Instant& current = entries_.at(key).due;
    if (due == current) return;
    agenda_.erase({current, key});
    current = due;
    if (due != never) agenda_.emplace(due, key);
}

void Roster::refresh(Key key, Session& session, Instant now) {
    Entry& entry = entries_.at(key);
    const auto send = [&](const Message& message) { session.publish(message); };
    schedule(key, entry.topics.refresh(*entry.slot->device_state(key.second), now, send));
    unwritten_.erase(key);
    if (entry.topics.wants_discovery()) to_announce_.insert(key);
}

void Roster::publish_news(Session& session, Instant now) {
    while (!news_.empty() && session.has_room()) refresh(take_next(news_, last_news_), session, now);
}

Instant Roster::publish_due(Session& session, Instant now) {
    const auto due = [&] { return agenda_.empty() ? never : agenda_.begin()->first; };
    if (now >= round_ends_ && now >= due()) {
        round_ends_ = now + round_period;
        left_in_round_ = devices_a_round;
    }
    for (; left_in_round_ > 0 && now >= due(); --left_in_round_) {
        if (!session.has_room()) return never;
        refresh(agenda_.begin()->second, session, now);
    }
    return left_in_round_ > 0 ? due() : std::max(due(), round_ends_);
}

Message Roster::take_discovery(Instant now) {
    const Key key = take_next(to_announce_, last_announced_);
    // The next refresh works out what follows from it.
    news_.insert(key);
    return entries_.at(key).topics.take_discovery(now);
}

}  // namespace multidrop::mqtt
