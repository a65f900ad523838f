#include "mqtt_messages/inventory.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/stable_hash.hpp"
#include "mqtt_messages/joint_topics.hpp"
#include "mqtt_messages/payloads.hpp"
#include "mqtt_messages/topics.hpp"

namespace multidrop::mqtt {
namespace {

Names names_in(const nlohmann::json& list) {
    Names names;
    if (!list.is_array()) return names;
    for (const nlohmann::json& each : list) {
        if (each.is_string() && is_topic_level(each.get<std::string>()))
            names.insert(each.get<std::string>());
    }
    return names;
}

nlohmann::json parse_shallow(const std::string& payload) {
    constexpr int depth_of_points = 3;
    const auto shallow = [](int depth, auto, auto&) { return depth <= depth_of_points; };
    return nlohmann::json::parse(payload, shallow, false);
}

std::map<std::string, std::size_t> parts_in(const nlohmann::json& counts) {
    constexpr std::size_t most_parts = 999;
    std::map<std::string, std::size_t> parts;
    if (!counts.is_object()) return parts;
    for (const auto& [name, count] : counts.items()) {
        if (count.is_number_unsigned()) parts[name] = std::min(count.get<std::size_t>(), most_parts);
    }
    return parts;
}

}  // namespace

Inventory inventory_of(const Site& site, bool with_points) {
    Inventory inventory;
    for (const auto& slot : site.segments) {
        inventory.ports.insert(fmt::format("{:08x}", stable_hash(slot->segment().port.text)));
        for (const Device& device : slot->segment().devices) {
            Names& points = inventory.devices[device.name];
            for (PointIndex index = 0; with_points && index < device.points().size(); ++index) {
                if (has_state(device, index)) points.insert(device.points()[index].name);
            }
            if (!with_points) continue;
            for (const JointTopic& topic : joint_states(device)) points.insert(topic.level);
        }
    }
    return inventory;
}

bool same_gateway(const Inventory& a, const Inventory& b) {
    const bool port = std::ranges::any_of(a.ports, [&](const auto& each) { return b.ports.contains(each); });
    const bool device =
        std::ranges::any_of(a.devices, [&](const auto& each) { return b.devices.contains(each.first); });
    return a.machine == b.machine && port && (device || !a.machine.empty());
}

std::string inventory_payload(const Inventory& inventory) {
    const auto text_of = [](const nlohmann::json& json) {
        return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    };
    // One device at a time, since a JSON tree of a large site takes a megabyte.
    std::string devices;
    for (const auto& [name, points] : inventory.devices)
        devices += fmt::format("{}{}:{}", devices.empty() ? "" : ",", text_of(name), text_of(points));
    const std::string rest = text_of({{"machine", inventory.machine},
                                      {"run", inventory.run},
                                      {"ports", inventory.ports},
                                      {"others", inventory.others},
                                      {"shared", inventory.shared},
                                      {"parts", inventory.parts},
                                      {"format", Inventory::format}});
    return R"({"devices":{)" + devices + "}," + rest.substr(1);
}

bool has_newer_format(const std::string& payload) {
    nlohmann::json json = parse_shallow(payload);
    return json.is_object() && json["format"].is_number() && json["format"] > Inventory::format;
}

std::optional<Inventory> parse_inventory(const std::string& payload) {
    nlohmann::json json = parse_shallow(payload);
    if (!json.is_object() || json["format"] != Inventory::format || !json["machine"].is_string() ||
        !json["run"].is_string() || !json["devices"].is_object()) {
        return std::nullopt;
    }
    Inventory inventory{.machine = json["machine"].get<std::string>(),
                        .run = json["run"].get<std::string>(),
                        .ports = names_in(json["ports"]),
                        .others = names_in(json["others"]),
                        .shared = json["shared"] == true,
                        .parts = parts_in(json["parts"])};
    for (const auto& [name, points] : json["devices"].items()) {
        if (is_topic_level(name)) inventory.devices[name] = names_in(points);
    }
    return inventory;
}

}  // namespace multidrop::mqtt
