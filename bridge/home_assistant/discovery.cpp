#include "home_assistant/discovery.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <iterator>
#include <nlohmann/json.hpp>

#include "base/version.hpp"
#include "mqtt_messages/payloads.hpp"

namespace multidrop::home_assistant {
namespace {

using Json = nlohmann::json;

/// Home Assistant refuses unknown keys, so the number of parts is a remark in the origin's version.
constexpr std::string_view parts_remark = " (discovery in parts: ";
constexpr std::size_t max_parts = 1000;

void set_unless_empty(Json& object, const char* key, const std::string& text) {
    if (!text.empty()) object[key] = text;
}

/// With the gateway in it, so that two sites' "outside" do not become outside and outside_2.
std::string default_object_id(const mqtt::Topics& topics, const std::string& device, const std::string& key) {
    const std::string name = key.substr(key.find('-') + 1);  // A control's key begins with its kind.
    return mqtt::slug(fmt::format("{} {} {}", topics.gateway(), device, name));
}

const char* unit_key(const std::string& platform) {
    return platform == "climate" ? "temperature_unit" : "unit_of_measurement";
}

Json component_json(const mqtt::Topics& topics, const std::string& device, const Entity& entity) {
    const auto& [key, platform] = entity.component;
    const std::string object_id =
        entity.chosen_id.empty() ? default_object_id(topics, device, key) : entity.chosen_id;
    Json json{{"platform", platform},
              {"unique_id", topics.id(device) + "_" + key},
              {"default_entity_id", platform + "." + object_id},
              {"name", entity.name}};
    set_unless_empty(json, "object_id", entity.chosen_id);  // For releases before 2025.10.
    set_unless_empty(json, "icon", entity.icon);
    if (!entity.enabled) json["enabled_by_default"] = false;
    for (const auto& setting : entity.settings)
        std::visit([&](const auto& value) { json[setting.first] = value; }, setting.second);
    set_unless_empty(json, "state_topic", entity.state_topic);
    set_unless_empty(json, "command_topic", entity.command_topic);
    set_unless_empty(json, "value_template", entity.value_template);
    set_unless_empty(json, "command_template", entity.command_template);
    set_unless_empty(json, "device_class", entity.device_class);
    set_unless_empty(json, "state_class", entity.state_class);
    set_unless_empty(json, "entity_category", entity.category);
    set_unless_empty(json, unit_key(platform), entity.unit);
    if (entity.precision) json["suggested_display_precision"] = *entity.precision;
    if (!entity.options.empty()) json["options"] = entity.options;
    if (entity.longest_text) json["max"] = *entity.longest_text;
    if (entity.expire_after > 0s) json["expire_after"] = entity.expire_after.count();
    if (entity.limits) {
        json["min"] = entity.limits->min;
        json["max"] = entity.limits->max;
        json["step"] = entity.limits->step;
        json["mode"] = "box";
    }
    return json;
}

/// The payloads are Home Assistant's defaults. But while it loads another platform, it can fail to fill in
/// these defaults, and then loses the entity.
Json availability_json(const std::string& topic) {
    return {{"topic", topic},
            {"payload_available", mqtt::payload_online},
            {"payload_not_available", mqtt::payload_offline}};
}

/// `device` is empty for the gateway. Devices do not name it as their `via_device`: retained messages come in
/// any order, and Home Assistant warns of a parent that it does not know yet.
mqtt::Message discovery(const mqtt::Topics& topics, const std::string& device, Json about,
                        const std::vector<Entity>& entities, const std::vector<Component>& removed,
                        Part part) {
    about["identifiers"] = Json::array({topics.id(device)});
    Json components = Json::object();
    for (const Entity& entity : entities)
        components[entity.component.key] = component_json(topics, device, entity);
    for (const Component& component : removed) components[component.key] = {{"platform", component.platform}};
    Json availability = Json::array({availability_json(topics.status())});
    if (!device.empty()) availability.push_back(availability_json(topics.availability(device)));
    std::string origin_version(version());
    if (part.count > 1) origin_version += fmt::format("{}{})", parts_remark, part.count);
    const Json root{{"device", std::move(about)},
                    {"origin", {{"name", "multidrop"}, {"sw_version", origin_version}}},
                    {"availability", std::move(availability)},
                    {"availability_mode", "all"},
                    {"components", std::move(components)}};
    return {topics.discovery(device, part.index), root.dump(-1, ' ', false, Json::error_handler_t::replace),
            true, mqtt::TopicKind::discovery};
}

}  // namespace

mqtt::Message device_discovery(const mqtt::Topics& topics, const Device& device,
                               const std::vector<Entity>& entities, const std::vector<Component>& removed,
                               Part part) {
    Json about{{"name", device.label.empty() ? device.name : device.label}};
    set_unless_empty(about, "manufacturer", device.profile->manufacturer);
    set_unless_empty(about, "model", device.profile->model);
    return discovery(topics, device.name, std::move(about), entities, removed, part);
}

mqtt::Message gateway_discovery(const mqtt::Topics& topics, const std::vector<Entity>& entities,
                                const std::vector<Component>& removed, Part part) {
    return discovery(topics, "",
                     {{"name", topics.gateway()}, {"model", "multidrop gateway"}, {"sw_version", version()}},
                     entities, removed, part);
}

std::vector<Entity> parse_discovery(const std::string& payload, std::size_t part) {
    constexpr int depth_of_options = 3;
    const auto shallow = [](int depth, Json::parse_event_t, Json&) { return depth <= depth_of_options; };
    const Json root = Json::parse(payload, shallow, false);
    const auto components = root.find("components");
    if (components == root.end() || !components->is_object()) return {};
    std::vector<Entity> all;
    for (const auto& [key, json] : components->items()) {
        if (!json.contains("platform") || !json["platform"].is_string()) continue;
        Entity& entity =
            all.emplace_back(Entity{.component = {key, json["platform"].get<std::string>()}, .part = part});
        const auto topic =
            json.find(entity.component.platform == "climate" ? "mode_state_topic" : "state_topic");
        if (topic != json.end() && topic->is_string()) entity.state_topic = topic->get<std::string>();
        const auto unit = json.find(unit_key(entity.component.platform));
        if (unit != json.end() && unit->is_string()) entity.unit = unit->get<std::string>();
        if (json.contains("min") && json.contains("max") && json["min"].is_number() &&
            json["max"].is_number()) {
            entity.limits = {json["min"].get<double>(), json["max"].get<double>()};
        }
    }
    return all;
}

std::vector<Entity> parse_discovery_parts(const std::vector<std::string>& payloads) {
    std::vector<Entity> all;
    for (std::size_t part = 0; part < payloads.size(); ++part) {
        std::ranges::move(parse_discovery(payloads[part], part), std::back_inserter(all));
    }
    return all;
}

std::size_t part_count(std::string_view payload) {
    // The origin is the last member, so a label with the same words comes before it.
    const std::size_t origin = std::min(payload.rfind(R"("origin":)"), payload.size());
    const std::size_t remark = payload.find(parts_remark, origin);
    if (remark == std::string_view::npos) return 1;
    payload.remove_prefix(remark + parts_remark.size());
    std::size_t count = 1;
    std::from_chars(payload.data(), payload.data() + payload.size(), count);
    return std::clamp<std::size_t>(count, 1, max_parts);
}

}  // namespace multidrop::home_assistant
