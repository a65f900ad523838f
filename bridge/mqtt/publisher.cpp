#include "mqtt/publisher.hpp"

#include "base/log.hpp"
#include "mqtt/discovery.hpp"
#include "mqtt/payloads.hpp"

namespace multidrop::mqtt {
namespace {

/// Of messages from the broker, and of results for it.
constexpr std::size_t most_waiting = 16384;

/// At the start, states wait this long for the survey, so that a device goes straight to `online`.
constexpr Duration survey_patience = 1s;

constexpr Duration health_period = 10s;
constexpr Duration discovery_gap = 10ms;
constexpr std::size_t most_discovery_in_flight = 2;
constexpr Duration sign_off_timeout = 400ms;

Session::Answer warn_if_refused(std::string what) {
    return [what = std::move(what)](bool accepted) {
        if (!accepted) log::warning("MQTT: the broker refuses {}; check its access rules", what);
    };
}

}  // namespace

Publisher::Publisher(MqttSettings settings, const Topics& topics, Store& store)
    : settings_(std::move(settings)),
      topics_(topics),
      store_(store),
      mailbox_(std::make_shared<Mailbox>(most_waiting)),
      commands_(topics,
                // Only our thread runs the task, so `this` is there if it runs at all.
                [this, mailbox = mailbox_](Message result) {
                    mailbox->offer([this, result = std::move(result)] {
                        if (results_.size() < most_waiting) results_.push_back(result);
                    });
                }),
      roster_(settings_, topics) {
    store_.add_listener(*this);
    commands_.set_site(*store_.site());
    thread_ = std::thread(&Publisher::run, this);
}

Publisher::~Publisher() {
    stop();
}

void Publisher::stop() {
    if (!thread_.joinable()) return;
    store_.remove_listener(*this);
    mailbox_->post([this] { stopping_ = true; });
    thread_.join();
}

void Publisher::use(std::shared_ptr<Session> session) {
    mailbox_->post([this, session = std::move(session)] {
        survey_.reset();
        session_ = session;
        if (session_) begin_session();
    });
}

void Publisher::receive(Message message) {
    // A command goes from Paho's thread straight to its segment.
    if (commands_.handle(message)) return;
    mailbox_->offer([this, message = std::move(message)] { hear(message); });
}

void Publisher::device_updated(const DeviceUpdate& update) {
    // With others waiting, the thread has been woken already or cannot publish.
    const bool first = updated_.update([&](auto& keys) {
        return keys.emplace(update.slot.get(), update.device).second && keys.size() == 1;
    });
    if (first) mailbox_->wake();
}

void Publisher::site_changed() {
    commands_.set_site(*store_.site());
    mailbox_->post([this] { adopt_site(); });
}

void Publisher::run() {
    adopt_site();
    while (!stopping_) mailbox_->serve(session_ ? work(Clock::now()) : never);
    if (session_) sign_off();
}

void Publisher::adopt_site() {
    site_ = store_.site();
    const std::set<std::string> changed = roster_.set_site(*site_, Clock::now());
    announcement_.start_over();
    health_due_ = {};
    if (!survey_) {
        updated_.set({});
        return;
    }
    survey_->inspect("");
    for (const std::string& name : changed) survey_->inspect(name);
}

void Publisher::begin_session() {
    session_->subscribe_to_commands(topics_.command("+", "+"),
                                    warn_if_refused("our subscription to commands"));
    session_->subscribe(topics_.status(), [](bool) {});
    if (settings_.home_assistant) session_->subscribe(topics_.birth(), [](bool) {});

    survey_.emplace(*session_, topics_, *mailbox_, [this](const auto& findings) { surveyed(findings); });
    survey_->inspect("");
    for (const std::string& name : roster_.names()) survey_->inspect(name);
    if (!first_states_at_) first_states_at_ = Clock::now() + survey_patience;

    roster_.start_over();
    announcement_.start_over();
    said_online_ = false;
    health_.clear();
    health_due_ = {};
    discovery_in_flight_ = 0;
}

void Publisher::hear(const Message& message) {
    if (!survey_) return;
    if (message.retained) {
        survey_->take(message);
    } else if (message.topic == topics_.status() && message.payload == payload_offline) {
        // The will of an earlier connection, which the broker has only now given up on.
        said_online_ = false;
    } else if (message.topic == topics_.birth() && message.payload == payload_online) {
        roster_.repeat();
        announcement_.request();
        said_online_ = false;
        health_.clear();
        health_due_ = {};
    }
}

void Publisher::surveyed(const Survey::Findings& findings) {
    const auto send = [&](const Message& message) { session_->publish(message); };
    const bool kept = findings.device.empty() || roster_.surveyed(findings, send);
    if (!findings.discovery.empty() && !(kept && settings_.home_assistant)) {
        send({topics_.discovery(findings.device), "", true});
    }
    if (findings.device.empty() && settings_.home_assistant) {
        announcement_.surveyed(parse_discovery(findings.discovery), gateway_entities(topics_, *site_));
    }
    if (kept) return;
    // Availability is the survey's index. It goes last, so that an interrupted removal is taken up again.
    const std::string availability = topics_.availability(findings.device);
    for (const std::string& point : findings.points) {
        const std::string topic = topics_.state(findings.device, point);
        if (topic != availability) send({topic, "", true});
    }
    send({availability, "", true});
    log::info("MQTT: removed the retained topics of {}, which is not configured", excerpt(findings.device));
}

Instant Publisher::work(Instant now) {
    if (survey_->busy() && now < *first_states_at_) return *first_states_at_;
    first_states_at_ = Instant{};
    if (!session_->has_room()) return never;

    for (const Roster::Key& key : updated_.update([](auto& keys) { return std::exchange(keys, {}); })) {
        roster_.updated(key);
    }
    // In this order, whoever gets a result has the new state already.
    roster_.publish_news(*session_, now);
    publish_results();
    const Instant states_due = roster_.publish_due(*session_, now);
    if (!roster_.complete() || !session_->has_room()) return states_due;

    // Only now is nothing left of an earlier run that `online` would vouch for.
    const Instant health_due = publish_health(now);
    if (!std::exchange(said_online_, true)) {
        session_->publish({topics_.status(), payload_online, true}, warn_if_refused("our status"));
    }
    return std::min({states_due, health_due, publish_discovery(now)});
}

void Publisher::publish_results() {
    for (; !results_.empty() && session_->has_room(); results_.pop_front())
        session_->publish(results_.front());
}

Instant Publisher::publish_health(Instant now) {
    if (now < health_due_) return health_due_;
    std::string health = health_payload(*site_, store_.broker.get());
    if (health != health_) session_->publish({topics_.health(), health, true});
    // The first is taken before most devices have been polled.
    health_due_ = now + (health_.empty() ? health_period / 5 : health_period);
    health_ = std::move(health);
    return health_due_;
}

Instant Publisher::publish_discovery(Instant now) {
    if (discovery_in_flight_ >= most_discovery_in_flight) return never;
    const Instant due = std::max(next_discovery_, roster_.wants_discovery() ? now : announcement_.due());
    if (now < due) return due;
    const Message message =
        now >= announcement_.due()
            ? gateway_discovery(topics_, gateway_entities(topics_, *site_), announcement_.take(now))
            : roster_.take_discovery(now);
    next_discovery_ = now + discovery_gap;
    ++discovery_in_flight_;
    session_->publish(message, [this](bool accepted) {
        mailbox_->post([this, accepted] {
            --discovery_in_flight_;
            if (!accepted && !std::exchange(refusal_logged_, true))
                warn_if_refused("discovery messages")(false);
        });
    });
    return next_discovery_;
}

void Publisher::sign_off() {
    for (const Message& result : results_) session_->publish(result);
    // The status first, as it is what matters if time runs out. Paho ends a connection without the will.
    session_->publish({topics_.status(), payload_offline, true}, [](bool) {});
    for (const std::string& name : roster_.names()) {
        session_->publish({topics_.availability(name), payload_offline, true});
    }
    // Any answered request shows that the broker has all before it.
    const auto answered = std::make_shared<Mailbox>(1);
    session_->unsubscribe({topics_.command("+", "+")}, [answered](bool) { answered->wake(); });
    answered->serve(Clock::now() + sign_off_timeout);
}

}  // namespace multidrop::mqtt
