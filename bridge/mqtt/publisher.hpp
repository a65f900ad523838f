#pragma once

#include <deque>
#include <thread>

#include "mqtt/commands.hpp"
#include "mqtt/roster.hpp"

namespace multidrop::mqtt {

/// Everything but telemetry: states, availability, results, health and discovery, on a thread of its own.
/// It queues no values. Whenever the broker has room, it gets the newest from the store.
class Publisher final : private StoreListener {
public:
    Publisher(MqttSettings settings, const Topics& topics, Store& store);
    ~Publisher() override;

    // For any thread.

    /// Null while there is no connection.
    void use(std::shared_ptr<Session> session);
    void receive(Message message);
    /// The session has room again.
    void resume() { mailbox_->wake(); }
    /// Publishes `offline`.
    void stop();

private:
    void device_updated(const DeviceUpdate& update) override;
    void site_changed() override;

    void run();
    void begin_session();
    void adopt_site();
    void hear(const Message& message);
    void surveyed(const Survey::Findings& findings);

    /// These return when they have more to do.
    Instant work(Instant now);
    Instant publish_health(Instant now);
    Instant publish_discovery(Instant now);
    void publish_results();
    void sign_off();

    const MqttSettings settings_;
    const Topics& topics_;
    Store& store_;
    const std::shared_ptr<Mailbox> mailbox_;  ///< A command's result can come after we have gone.
    Guarded<std::set<Roster::Key>> updated_;
    Commands commands_;

    // The thread's alone.
    std::shared_ptr<const Site> site_;
    Roster roster_;
    std::shared_ptr<Session> session_;
    std::optional<Survey> survey_;
    std::optional<Instant> first_states_at_;
    bool said_online_ = false;
    std::deque<Message> results_;
    std::string health_;
    Instant health_due_;
    Announcement announcement_;  ///< The gateway's own.
    std::size_t discovery_in_flight_ = 0;
    Instant next_discovery_;
    bool refusal_logged_ = false;
    bool stopping_ = false;

    std::thread thread_;
};

}  // namespace multidrop::mqtt
