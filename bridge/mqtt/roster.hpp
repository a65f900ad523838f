#pragma once

#include <set>

#include "mqtt/device_topics.hpp"

namespace multidrop::mqtt {

/// Every device's topics, and whose turn it is. News goes out at once; what can wait is spread out, so that a
/// thousand devices neither delay the news nor flood the broker's subscribers.
class Roster {
public:
    using Key = std::pair<const SegmentSlot*, std::size_t>;

    Roster(const MqttSettings& settings, const Topics& topics) : settings_(settings), topics_(topics) {}

    /// Returns the names of the devices that have come, changed or gone.
    std::set<std::string> set_site(const Site& site, Instant now);
    std::vector<std::string> names() const;

    void start_over();
    void repeat();
    void updated(Key device);
    /// Returns false if there is no such device.
    bool surveyed(const Survey::Findings& findings, const DeviceTopics::Send& send);

    /// Each publishes for as long as the session has room.
    void publish_news(Session& session, Instant now);
    /// Returns when more is due.
    Instant publish_due(Session& session, Instant now);

    /// Whether every device's topics have been written since start_over().
    bool complete() const { return unwritten_.empty(); }
    bool wants_discovery() const { return !to_announce_.empty(); }
    Message take_discovery(Instant now);

private:
    struct Entry {
        std::shared_ptr<SegmentSlot> slot;
        DeviceTopics topics;
        Instant due = never;
    };

    void refresh(Key key, Session& session, Instant now);
    void schedule(Key key, Instant due);
    void forget(Key key);

    const MqttSettings& settings_;
    const Topics& topics_;
    std::map<Key, Entry> entries_;
    std::map<std::string, Key> by_name_;
    std::set<Key> news_;
    std::set<Key> unwritten_;
    std::set<Key> to_announce_;
    std::set<std::pair<Instant, Key>> agenda_;
    Key last_news_;
    Key last_announced_;
    Instant round_ends_;
    std::size_t left_in_round_ = 0;
};

}  // namespace multidrop::mqtt
