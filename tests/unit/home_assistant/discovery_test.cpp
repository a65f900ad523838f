#include "home_assistant/discovery.hpp"

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <set>

#include "model/control_parts.hpp"
#include "model/entity_classes.hpp"
#include "support/shipped_device.hpp"

namespace multidrop::home_assistant {
namespace {

using mqtt::Topics;
using Json = nlohmann::json;
using Words = std::set<std::string>;

const Topics topics("plant-room", "homeassistant");

Json discovery_of(const Device& device) {
    return Json::parse(
        device_discovery(topics, device, with_expiry(device_entities(topics, device), 180s), {}).payload);
}

Json components_of(const Device& device) {
    return discovery_of(device)["components"];
}

void expect_only(const Json& object, Words allowed, const Words& more = {}) {
    allowed.insert(more.begin(), more.end());
    for (const auto& [key, value] : object.items()) EXPECT_TRUE(allowed.contains(key)) << key;
}

// Home Assistant's rules, as far as releases from 2024.11 on agree.

const std::map<std::string, Words> platform_keys{
    {"sensor",
     {"device_class", "state_class", "unit_of_measurement", "suggested_display_precision", "options",
      "expire_after"}},
    {"binary_sensor", {"device_class", "expire_after"}},
    {"number", {"command_topic", "device_class", "unit_of_measurement", "min", "max", "step", "mode"}},
    {"select", {"command_topic", "command_template", "options"}},
    {"switch", {"command_topic", "device_class"}},
    {"text", {"command_topic", "max"}},
    {"button", {"command_topic", "device_class"}}};

/// tests/integrations compares the table of classes with the real Home Assistant.
void expect_class_of_every_release(const Json& json) {
    if (!json.contains("device_class")) return;
    const EntityClass* found =
        find_class(json.at("platform").get<std::string>(), json.at("device_class").get<std::string>());
    ASSERT_NE(found, nullptr);
    EXPECT_FALSE(found->is_newer);
    const std::string unit = "|" + json.value("unit_of_measurement", "") + "|";
    EXPECT_TRUE(found->units.size() < 2 || found->units.find(unit) != std::string_view::npos);
    EXPECT_TRUE(!json.contains("state_class") || takes_state_class(*found, json.value("state_class", "")));
}

void expect_valid_component(const Json& json) {
    SCOPED_TRACE(json.dump());
    const std::string platform = json.at("platform");
    EXPECT_TRUE(json.at("default_entity_id").get<std::string>().starts_with(platform + "."));
    EXPECT_FALSE(json.contains("object_id")) << "a second device could not use this profile";
    expect_class_of_every_release(json);
    if (named<ControlKind>(platform)) return;
    expect_only(json,
                {"platform", "unique_id", "default_entity_id", "name", "state_topic", "value_template",
                 "entity_category", "icon", "enabled_by_default"},
                platform_keys.at(platform));
    const bool sensor = platform.ends_with("sensor");
    const bool is_enum = json.value("device_class", "") == "enum";
    EXPECT_TRUE(json.contains(sensor ? "state_topic" : "command_topic"));
    EXPECT_FALSE(sensor && json.value("entity_category", "") == "config");
    EXPECT_EQ(json.contains("options"), platform == "select" || is_enum);
    EXPECT_FALSE(is_enum && json.contains("state_class"));
    if (platform == "number") {
        EXPECT_LT(json.at("min").get<double>(), json.at("max").get<double>());
        EXPECT_GE(json.at("step").get<double>(), 0.001);
    }
}

void expect_valid(const Json& root) {
    expect_only(root, {"device", "origin", "components", "availability", "availability_mode"});
    expect_only(root.at("device"), {"identifiers", "name", "manufacturer", "model", "sw_version"});
    expect_only(root.at("origin"), {"name", "sw_version", "support_url"});
    EXPECT_EQ(root.at("origin").at("name"), "multidrop");
    EXPECT_EQ(root.at("device").at("identifiers").size(), 1U);
    Words ids;
    for (const Json& component : root.at("components")) {
        expect_valid_component(component);
        EXPECT_TRUE(ids.insert(component.at("unique_id").get<std::string>()).second);
    }
    EXPECT_FALSE(ids.empty());
}

Json availability_at(const std::string& topic) {
    return {{"topic", topic}, {"payload_available", "online"}, {"payload_not_available", "offline"}};
}

TEST(Discovery, EveryShippedProfileKeepsToHomeAssistantsRules) {
    const std::vector<std::string> names = profile_names({"config/profiles"});
    ASSERT_GE(names.size(), 11U);
    for (const std::string& name : names) {
        SCOPED_TRACE(name);
        Device device = shipped_device(name);
        device.enabled.assign(device.enabled.size(), true);
        for (const UnitSystem units : {UnitSystem::metric, UnitSystem::imperial}) {
            for (const bool writes : {true, false}) {
                device.units = units;
                device.writes = writes;
                expect_valid(discovery_of(device));
            }
        }
    }
}

TEST(Discovery, TheGatewayKeepsToThemAndASegmentsNameStaysText) {
    const Site site{.segments = {std::make_shared<SegmentSlot>(Segment{.name = "a\" }} {{ b"})}};
    const Json root = Json::parse(gateway_discovery(topics, gateway_entities(topics, site), {}).payload);
    expect_valid(root);
    EXPECT_EQ(root["availability"], Json::array({availability_at("multidrop/plant-room/status")}));
    EXPECT_EQ(root["components"][component_key("a\" }} {{ b") + "_failures"]["value_template"],
              R"({{ value_json.segments.get("a\" }} {{ b", {}).get('failures') }})");
}

TEST(Discovery, AMeasurementAndASettingAreDescribedInFull) {
    const Json root = discovery_of(shipped_device("greystone-dw"));
    EXPECT_EQ(root["availability_mode"], "all");
    EXPECT_EQ(root["availability"], Json::array({availability_at("multidrop/plant-room/status"),
                                                 availability_at("multidrop/plant-room/room/availability")}));
    EXPECT_EQ(root["components"]["wet_bulb"], Json::parse(R"({
        "platform": "sensor", "name": "Wet bulb", "unique_id": "multidrop_plant_room_room_be8fba7f_wet_bulb",
        "default_entity_id": "sensor.plant_room_room_wet_bulb",
        "state_topic": "multidrop/plant-room/room/wet_bulb", "device_class": "temperature",
        "state_class": "measurement", "unit_of_measurement": "°C", "suggested_display_precision": 1,
        "expire_after": 180})"));
    EXPECT_EQ(root["components"]["pressure"], Json::parse(R"({
        "platform": "number", "name": "Pressure", "unique_id": "multidrop_plant_room_room_be8fba7f_pressure",
        "default_entity_id": "number.plant_room_room_pressure", "entity_category": "config",
        "state_topic": "multidrop/plant-room/room/pressure",
        "command_topic": "multidrop/plant-room/room/pressure/set", "device_class": "pressure",
        "unit_of_measurement": "hPa", "min": 812, "max": 1013, "step": 1, "mode": "box"})"));
    EXPECT_FALSE(root["components"]["temperature_offset"].contains("device_class"));
}

TEST(Discovery, EachKindOfPointGetsItsPlatform) {
    Device device = shipped_device("greystone-ntrc");
    const std::map<std::string, std::string> expected{{"digital_input", "binary_sensor"},
                                                      {"fan_speed", "sensor"},
                                                      {"setpoint", "number"},
                                                      {"relay", "switch"},
                                                      {"override_reset", "button"},
                                                      {"display_mode", "select"}};
    Json components = components_of(device);
    for (const auto& [point, platform] : expected) EXPECT_EQ(components[point]["platform"], platform);
    EXPECT_FALSE(components["setpoint"].contains("entity_category"));

    device.writes = false;
    components = components_of(device);
    EXPECT_EQ(components["relay"]["platform"], "binary_sensor");
    EXPECT_EQ(components["display_mode"]["entity_category"], "diagnostic");
    EXPECT_FALSE(components.contains("override_reset"));
}

TEST(Discovery, ServicePointsAndPointsThatAreOffAreNotOffered) {
    Device device = shipped_device("eyc-fts9x");
    device.allow_service = true;
    device.enabled.assign(device.enabled.size(), true);
    device.enabled[*device.profile->find("temperature")] = false;
    const Json components = components_of(device);
    EXPECT_TRUE(components.contains("velocity"));
    EXPECT_FALSE(components.contains("temperature"));
    EXPECT_FALSE(components.contains("velocity_offset"));
}

TEST(Discovery, AChoiceCalledNoneIsNotTakenForNoValue) {
    const Point parity{.name = "parity", .choices = {{0, "none"}, {1, "even"}}, .access = Access::write};
    const Json select = components_of(make_device("room", SharedProfile({.points = {parity}})))["parity"];
    EXPECT_EQ(select["options"], Json::array({"(none)", "even"}));
    EXPECT_EQ(select["command_template"], "{{ 'none' if value == '(none)' else value }}");
}

TEST(Discovery, IdsDifferWhereverNamesDo) {
    Words ids;
    for (const auto& [gateway, device] : std::vector<std::pair<std::string, std::string>>{
             {"a-b", "c"}, {"a", "b-c"}, {"a", "b_c"}, {"a", "B-c"}, {"a-b-c", ""}, {"a", "é"}, {"a", "è"}}) {
        const std::string id = Topics(gateway, "homeassistant").id(device);
        EXPECT_EQ(id.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_"), std::string::npos) << id;
        EXPECT_TRUE(ids.insert(id).second) << id;
    }
}

TEST(Discovery, AConvertedStepBecomesTheLastShownDigit) {
    EXPECT_EQ(usable_limits({-5.6, 5.6, 5.0 / 9, true}, 1, {}), (Limits{-5.6, 5.6, 0.1, true}));
    EXPECT_EQ(usable_limits({0, 1, 0}, std::nullopt, {}), (Limits{0, 1, 0.001}));
    EXPECT_EQ(usable_limits({0, 1, 0.0001}, 4, {}), (Limits{0, 1, 0.001}));
}

TEST(Discovery, LimitsWidenByWholeStepsToHoldTheState) {
    EXPECT_EQ(usable_limits({18, 24, 0.5}, 1, {16.8, 25}), (Limits{16.5, 25, 0.5}));
    EXPECT_EQ(usable_limits({20, 20, 0.5}, 1, {20}), (Limits{20, 20.5, 0.5}));
}

TEST(Discovery, NonsenseOnTheDiscoveryTopicHoldsNoComponents) {
    for (const std::string& payload :
         {std::string("{"), std::string("[1]"), std::string(R"({"components": [1]})"),
          std::string(200'000, '['), std::string(R"({"components": {"a": 1, "b": {"platform": 2}}})")}) {
        EXPECT_TRUE(parse_discovery(payload).empty());
    }
}

}  // namespace
}  // namespace multidrop::home_assistant
