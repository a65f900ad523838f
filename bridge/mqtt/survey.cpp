#include "mqtt/survey.hpp"

namespace multidrop::mqtt {
namespace {

constexpr std::size_t most_under_way = 16;
/// Far more than a gateway has devices, or a device points.
constexpr std::size_t most_names = 100'000;

}  // namespace

Survey::Survey(Session& session, const Topics& topics, Mailbox& mailbox, Report report)
    : session_(session), topics_(topics), mailbox_(mailbox), report_(std::move(report)) {
    fetch({topics_.availability("+")}, [this] {
        indexed_ = true;
        advance();
    });
}

void Survey::fetch(const std::vector<std::string>& filters, const std::function<void()>& done) {
    // The broker sends what it has retained before it answers the next request.
    const auto unsubscribe = [this, filters, done] {
        session_.unsubscribe(filters, [&mailbox = mailbox_, done](bool) { mailbox.post(done); });
    };
    for (std::size_t i = 0; i + 1 < filters.size(); ++i) session_.subscribe(filters[i], [](bool) {});
    session_.subscribe(filters.back(),
                       [&mailbox = mailbox_, unsubscribe](bool) { mailbox.post(unsubscribe); });
}

void Survey::inspect(const std::string& device) {
    waiting_.insert(device);
    advance();
}

void Survey::advance() {
    while (indexed_ && !waiting_.empty() && under_way_.size() < most_under_way) {
        const std::string device = *waiting_.begin();
        const std::string key = topics_.discovery(device);
        if (!under_way_.emplace(key, Findings{device}).second) return;
        waiting_.erase(device);
        std::vector<std::string> filters{key};
        if (!device.empty()) filters.push_back(topics_.state(device, "+"));
        fetch(filters, [this, key] {
            report_(under_way_.extract(key).mapped());
            advance();
        });
    }
}

void Survey::take(const Message& retained) {
    const std::vector<std::string> levels = topics_.levels(retained.topic);
    const bool of_device = levels.size() == 2 && !levels[0].empty();
    if (!indexed_) {
        if (of_device && waiting_.size() < most_names) waiting_.insert(levels[0]);
        return;
    }
    const auto found = under_way_.find(of_device ? topics_.discovery(levels[0]) : retained.topic);
    if (found == under_way_.end()) return;
    if (!of_device) {
        found->second.discovery = retained.payload;
    } else if (found->second.points.size() < most_names) {
        found->second.points.push_back(levels[1]);
    }
}

}  // namespace multidrop::mqtt
