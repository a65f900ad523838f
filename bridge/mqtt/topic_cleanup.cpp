#include "mqtt/topic_cleanup.hpp"

#include <random>
#include <utility>

#include "base/log.hpp"
#include "mqtt/warnings.hpp"
#include "mqtt_messages/joint_topics.hpp"
#include "mqtt_messages/payloads.hpp"

namespace multidrop::mqtt {
namespace {

// A device that only the broker knows of is removed after a wait, in which another gateway can claim it.
constexpr Duration wait_after_finding = 500ms;
constexpr Duration wait_on_first_connection = 1s;
/// A gateway with our client id may be why the last connection ended. It is back within this time.
constexpr Duration wait_on_later_connections = 10s;

std::string random_run_id() {
    std::random_device random;
    return fmt::format("{:08x}", random());
}

}  // namespace

TopicCleanup::TopicCleanup(const MqttSettings& settings, const Topics& topics, Store& store,
                           InventoryFile file, std::shared_ptr<TaskQueue> tasks)
    : settings_(settings),
      topics_(topics),
      store_(store),
      file_(std::move(file)),
      tasks_(std::move(tasks)),
      ownership_(machine_id(), random_run_id(), store.site()) {
    auto initial = [ownership = ownership_] { return ownership.for_disk(); };
    // Only our thread runs the inner task, so `this` is there if it runs at all.
    file_.load(std::move(initial), [this, queue = tasks_](std::optional<Inventory> saved) {
        queue->post([this, saved = std::move(saved)] { loaded(saved); });
    });
}

void TopicCleanup::loaded(const std::optional<Inventory>& saved) {
    loaded_ = true;
    if (saved) ownership_.add_saved(*saved);
    if (early_inventory_) take(*std::exchange(early_inventory_, std::nullopt), Clock::now());
    file_.save(ownership_.for_disk());
}

void TopicCleanup::set_site(std::shared_ptr<const Site> site) {
    ownership_.set_site(std::move(site));
    if (loaded_) file_.save(ownership_.for_disk());
    inventory_due_ = check_due_ = true;
    started_.clear();
}

void TopicCleanup::connected(Instant now) {
    first_connection_ = !ever_published_;
    found_removable_at_ = now + (++connections_ == 1 ? wait_on_first_connection : wait_on_later_connections);
    inventory_due_ = check_due_ = true;
    started_.clear();
}

void TopicCleanup::take(const Message& message, Instant now) {
    if (!loaded_) {
        early_inventory_ = message;
        return;
    }
    found_removable_at_ = std::max(found_removable_at_, now + wait_after_finding);
    check_due_ = true;
    if (!ownership_.add_published(message.payload, message.retained, first_connection_)) return;
    inventory_due_ = true;
    file_.save(ownership_.for_disk());
    warn_once(
        store_.broker, "same name",
        fmt::format("another gateway with the same name or base_topic has published {}, and its devices are "
                    "left alone; give each its own name with the key \"gateway\". If this gateway has only "
                    "moved to another machine, there is nothing to do",
                    topics_.inventory()));
}

void TopicCleanup::found(const std::string& device, Instant now) {
    ownership_.add_found(device);
    found_removable_at_ = std::max(found_removable_at_, now + wait_after_finding);
    check_due_ = true;
}

void TopicCleanup::announcing(const std::string& device, std::size_t parts) {
    if (ownership_.add_parts(device, parts) && loaded_) file_.save(ownership_.for_disk());
}

Instant TopicCleanup::work(Connection& connection, RetainedTopics& retained, Instant now) {
    if (!loaded_ || !retained.indexed()) return never;
    if (std::exchange(inventory_due_, false)) {
        connection.publish(
            {topics_.inventory(), inventory_payload(ownership_.for_broker()), true, TopicKind::inventory},
            [this](Outcome outcome) {
                if (outcome == Outcome::accepted) tasks_->post([this] { ever_published_ = true; });
            });
    }
    if (!check_due_) return never;
    const auto start = [&](const std::string& device) {
        if (started_.insert(device).second) retained.inspect(device);
    };
    for (const auto& [device, points] : ownership_.stale()) start(device);
    if (now < found_removable_at_) return found_removable_at_;
    for (const std::string& device : ownership_.found()) start(device);
    check_due_ = false;
    return never;
}

std::vector<Message> TopicCleanup::deletions(const RetainedTopics::DeviceResult& result) const {
    const std::string& name = result.device;
    const Device* device = ownership_.configured(name);
    const bool gone = !name.empty() && device == nullptr;
    std::vector<Message> all;
    const std::size_t recorded = ownership_.parts(name);
    for (std::size_t part = std::max(result.discovery.size(), recorded); part-- > 0;) {
        const bool seen = part < result.discovery.size() && !result.discovery[part].empty();
        // Our login may not be allowed to read what it has published.
        const bool assumed = part < recorded && !result.late && gone && settings_.home_assistant &&
                             ownership_.stale().contains(name);
        if (assumed || (seen && (gone || !settings_.home_assistant))) {
            all.push_back({topics_.discovery(name, part), "", true, TopicKind::discovery});
        }
    }
    if (name.empty()) return all;

    Names points(result.points.begin(), result.points.end());
    if (const auto known = ownership_.stale().find(name); known != ownership_.stale().end() && !result.late) {
        points.insert(known->second.begin(), known->second.end());
    }
    for (const home_assistant::Entity& entity : result.entities) {
        const std::vector<std::string> levels = topics_.levels(entity.state_topic);
        if (levels.size() == 2 && levels[0] == name && is_topic_level(levels[1])) points.insert(levels[1]);
    }
    if (!gone) {
        for (const JointTopic& topic : joint_states(*device)) points.erase(topic.level);
    }
    for (const std::string& point : points) {
        const auto index = gone ? std::nullopt : device->profile->find(point);
        const std::string topic = topics_.state(name, point);
        if (topic != topics_.availability(name) && !(index && has_state(*device, *index))) {
            all.push_back({topic, "", true});
        }
    }
    // Devices are found by this topic too. It is deleted last, so that an interrupted removal is resumed.
    if (gone && !result.late) all.push_back({topics_.availability(name), "", true, TopicKind::availability});
    return all;
}

void TopicCleanup::clean(const RetainedTopics::DeviceResult& result, Connection& connection) {
    const std::string& name = result.device;
    const bool gone = !name.empty() && ownership_.configured(name) == nullptr;
    if (ownership_.is_shared(name) || (gone && (!started_.contains(name) || ownership_.is_foreign(name))))
        return;
    std::vector<Message> all = deletions(result);
    const auto unanswered = std::make_shared<std::size_t>(all.size());
    for (Message& message : all) {
        connection.publish(std::move(message), [this, name, unanswered, late = result.late](Outcome outcome) {
            // After a refusal the count never reaches 0, and the next connection tries again.
            if (outcome != Outcome::accepted || --*unanswered > 0 || late) return;
            tasks_->post([this, name] { cleaned(name); });
        });
    }
}

void TopicCleanup::cleaned(const std::string& device) {
    if (!started_.contains(device)) return;
    ownership_.cleaned(device);
    file_.save(ownership_.for_disk());
    if (ownership_.configured(device) != nullptr) return;
    log::info("MQTT: removed the retained topics of {}, which is not configured", excerpt(device));
}

}  // namespace multidrop::mqtt
