#pragma once

#include <functional>

#include "mqtt/announcement.hpp"
#include "mqtt/survey.hpp"

namespace multidrop::mqtt {

/// Decides what to publish for one device: its states, its availability and its discovery message.
class DeviceTopics {
public:
    /// How long discovery waits for a device's first readings, so that it can have the live limits at once.
    static constexpr Duration patience = 3s;

    using Send = std::function<void(const Message&)>;

    /// The arguments must outlive it.
    DeviceTopics(const MqttSettings& settings, const Topics& topics, const Device& device, Instant now);

    /// A new connection, whose broker may have anything or nothing.
    void start_over();
    /// Home Assistant has started.
    void repeat();
    /// Deletes the retained topics of points that the device no longer has.
    void surveyed(const Survey::Findings& findings, const Send& send);

    /// Publishes what has changed or is due, and returns when to call it again even with no news.
    Instant refresh(const DeviceState& state, Instant now, const Send& send);

    /// As of the last refresh.
    bool wants_discovery() const { return wants_discovery_; }
    Message take_discovery(Instant now);

private:
    Instant publish_states(const DeviceState& state, Instant now, bool all, const Send& send);
    Instant discovery_due(const DeviceState& state) const;

    const MqttSettings& settings_;
    const Topics& topics_;
    const Device& device_;

    std::vector<std::optional<std::string>> published_;
    bool online_ = false;
    /// Not before Home Assistant is known to have the right units, or it would record 70.7 °F as 70.7 °C.
    Instant online_from_ = never;
    Instant heartbeat_at_;
    Instant impatient_at_;
    bool wants_discovery_ = false;
    Announcement announcement_;
    NumberLimits limits_;
};

}  // namespace multidrop::mqtt
