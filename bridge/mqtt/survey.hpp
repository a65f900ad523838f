#pragma once

#include <map>
#include <set>

#include "mqtt/mailbox.hpp"
#include "mqtt/session.hpp"

namespace multidrop::mqtt {

/// Finds out what the broker has retained for this gateway, so that what is no longer configured can go even
/// if no file remembers it. Availability topics are the index, and devices are looked at a few at a time:
/// one subscription to everything would overflow the broker's queue and fetch every other gateway's
/// discovery.
class Survey {
public:
    struct Findings {
        std::string device;               ///< Empty for the gateway itself.
        std::string discovery;            ///< The retained payload, if there is one.
        std::vector<std::string> points;  ///< The last levels of its retained topics.
    };

    using Report = std::function<void(const Findings&)>;

    /// Everything runs on the thread that serves the mailbox. It must last until the session has ended.
    Survey(Session& session, const Topics& topics, Mailbox& mailbox, Report report);

    void inspect(const std::string& device);
    void take(const Message& retained);
    bool busy() const { return !indexed_ || !waiting_.empty() || !under_way_.empty(); }

private:
    /// Subscribes for long enough to get what is retained.
    void fetch(const std::vector<std::string>& filters, const std::function<void()>& done);
    void advance();

    Session& session_;
    const Topics& topics_;
    Mailbox& mailbox_;
    Report report_;
    bool indexed_ = false;
    std::set<std::string> waiting_;
    std::map<std::string, Findings> under_way_;  ///< By discovery topic.
};

}  // namespace multidrop::mqtt
