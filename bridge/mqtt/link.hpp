#pragma once

#include <thread>

#include "mqtt/session.hpp"
#include "store/guarded.hpp"
#include "store/state.hpp"

namespace multidrop::mqtt {

/// Keeps a session with the broker, on a thread of its own, and says why when there is none.
class Link {
public:
    /// They must only take note and return.
    struct Events {
        std::function<void(const std::shared_ptr<Session>&)> session;  ///< Null when it is lost.
        std::function<void(Message)> message;
        std::function<void()> room;
    };

    Link(const MqttSettings& settings, const Topics& topics, Guarded<BrokerState>& broker, Events events);
    /// No event comes afterwards.
    ~Link();

private:
    class Keeper;
    std::shared_ptr<Keeper> keeper_;
    std::thread thread_;
};

}  // namespace multidrop::mqtt
