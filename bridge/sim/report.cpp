#include "sim/report.hpp"

#include <nlohmann/json.hpp>

namespace multidrop::sim {
namespace {

using Json = nlohmann::ordered_json;

double seconds_of(Instant time) {
    return to_seconds(time.time_since_epoch());
}

std::string text_of(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Each point with the value that it has now; an action has none.
Json points_written(const Instrument& instrument, const std::vector<PointIndex>& written) {
    Json points = Json::object();
    for (const PointIndex index : written) {
        const Point& point = instrument.profile().points[index];
        const auto value =
            decode(instrument.profile(), index, instrument.stored().source(), UnitSystem::metric);
        points[point.name] = value && point.role != Role::action ? Json(value->text) : Json();
    }
    return points;
}

}  // namespace

std::string journal_entry(const Exchange& exchange) {
    const Duration wall =
        std::chrono::system_clock::now().time_since_epoch() + (exchange.start - Clock::now());
    Json entry;
    entry["monotonic"] = seconds_of(exchange.start);
    entry["wall"] = to_seconds(wall);
    entry["request"] = to_hex(exchange.request);
    entry["fate"] = name_of(exchange.fate);
    if (exchange.node != nullptr) entry["device"] = exchange.node->instrument.name();
    if (is_write(exchange.request)) {
        entry["write"] = exchange.node != nullptr
                             ? points_written(exchange.node->instrument, exchange.answer.written)
                             : Json::object();
    }
    if (!exchange.answer.reply.empty()) {
        entry["reply"] = to_hex(exchange.answer.reply);
        entry["reply_start"] = seconds_of(exchange.reply_start);
        entry["reply_end"] = seconds_of(exchange.reply_end);
    }
    for (const std::string_view fault : exchange.faults) entry["faults"].push_back(fault);
    return text_of(entry);
}

std::string statistics_report(const SimulatedSegment& segment, const Punctuality& punctuality) {
    const Statistics& statistics = segment.statistics;
    Json report;
    report["monotonic"] = seconds_of(Clock::now());
    report["requests"] = statistics.requests;
    for (std::size_t fate = 0; fate < statistics.fates.size(); ++fate) {
        report[std::string(name_of(static_cast<Fate>(fate)))] = statistics.fates.at(fate);
    }
    report["writes"] = statistics.writes;
    report["spoilt_replies"] = statistics.spoilt_replies;
    report["mean_lateness"] =
        to_seconds(punctuality.total) / std::max(static_cast<double>(punctuality.replies), 1.0);
    report["worst_lateness"] = to_seconds(punctuality.worst);
    for (const Node& node : segment.nodes) {
        Json device;
        device["name"] = node.instrument.name();
        device["address"] = node.instrument.menu()[Item::address];
        device["requests"] = node.requests;
        device["writes"] = node.writes;
        report["devices"].push_back(std::move(device));
    }
    return text_of(report);
}

}  // namespace multidrop::sim
