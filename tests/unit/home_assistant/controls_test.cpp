// What the templates do is tested in the real Home Assistant, by tests/integrations.
#include "home_assistant/support.hpp"
#include "mqtt_messages/joint_topics.hpp"

namespace multidrop::home_assistant {
namespace {

std::string with_controls(const std::string& controls) {
    return with_devices(
        "  - {name: a, address: 1, controls: [" + controls + "], points: [" +
        "{name: room, register: 0, unit: °C}, {name: wanted, register: 1, unit: °C, access: write}, "
        "{name: kept, register: 2, unit: °C, keep_unit: true}, {name: run, register: 3, bit: 0, access: "
        "write}, "
        "{name: mode, register: 4, choices: [Heating, cool, eco], access: write}, "
        "{name: hertz, register: 5, min: 10, max: 50, access: write}, {name: raw, register: 6, access: "
        "write}, "
        "{name: lock, register: 7, bit: 0, access: service}, {name: colour, register: 8, choices: [red]}, "
        "{name: joint.mode, register: 9}]}");
}

std::string with_ntrc(const std::string& keys) {
    return with_devices("  - {name: a, address: 1, profile: greystone-ntrc, " + keys + "}");
}

TEST(Controls, TheNtrcsThermostatIsDescribedInFull) {
    nlohmann::json thermostat = components_in(with_ntrc(""))["climate-thermostat"];
    EXPECT_TRUE(thermostat["unique_id"].get<std::string>().ends_with("_climate-thermostat"));
    thermostat.erase("unique_id");
    EXPECT_EQ(thermostat, nlohmann::json::parse(R"({
        "platform": "climate", "name": "Thermostat", "default_entity_id": "climate.site_a_thermostat",
        "current_temperature_topic": "multidrop/site/a/temperature",
        "current_humidity_topic": "multidrop/site/a/humidity",
        "temperature_state_topic": "multidrop/site/a/setpoint",
        "temperature_command_topic": "multidrop/site/a/setpoint/set",
        "modes": ["auto"], "mode_state_topic": "multidrop/site/a/setpoint", "mode_state_template": "auto",
        "temperature_unit": "C", "precision": 0.1, "min_temp": 5, "max_temp": 50, "temp_step": 0.5})"));
}

TEST(Controls, BothIthProfilesHaveAThermostat) {
    for (const std::string profile : {"newport-ith", "newport-ith-ascii"}) {
        const nlohmann::json thermostat =
            components_in("units: imperial\n" + with_devices("  - {name: a, address: 1, profile: " + profile +
                                                             "}"))["climate-thermostat"];
        EXPECT_EQ(thermostat["temperature_unit"], "F");
        EXPECT_EQ(thermostat["max_temp"], 254);
        EXPECT_EQ(thermostat["target_humidity_command_topic"], "multidrop/site/a/humidity_setpoint/set");
    }
}

TEST(Controls, AChangedUnitIsSeenInRetainedDiscovery) {
    const std::vector<Entity> retained =
        parse_discovery(nlohmann::json{{"components", components_in(with_ntrc(""))}}.dump());
    EXPECT_EQ(
        std::ranges::find(retained, Component{"climate-thermostat", "climate"}, &Entity::component)->unit,
        "C");
}

TEST(Controls, ADeviceChangesOneByItsName) {
    const nlohmann::json thermostat = components_in(with_ntrc(
        "controls: [{name: thermostat, label: Lobby, current_humidity: none, fan_mode: fan_speed}]"))
        ["climate-thermostat"];
    EXPECT_EQ(thermostat["name"], "Lobby");
    EXPECT_EQ(thermostat["temperature_command_topic"], "multidrop/site/a/setpoint/set");
    EXPECT_EQ(thermostat["fan_mode_state_topic"], "multidrop/site/a/fan_speed");
    EXPECT_FALSE(thermostat.contains("fan_mode_command_topic"));
    EXPECT_FALSE(thermostat.contains("current_humidity_topic"));
}

TEST(Controls, AreNotOfferedWhereTheyCouldNotWork) {
    for (const std::string keys :
         {"writes: false", "exclude: setpoint", "points: [{name: setpoint, access: read}]",
          "points: [{name: humidity, unit: g/kg}]",
          "controls: [{name: thermostat, home_assistant: {entity: false}}]"}) {
        EXPECT_FALSE(components_in(with_ntrc(keys)).contains("climate-thermostat")) << keys;
    }
    const nlohmann::json thermostat = components_in(with_ntrc("exclude: humidity")).at("climate-thermostat");
    EXPECT_FALSE(thermostat.contains("current_humidity_topic"));
}

TEST(Controls, ASetPointWithNoLimitsLeavesThemToHomeAssistant) {
    const nlohmann::json entities =
        components_in(with_controls("{name: room, kind: climate, target_temperature: wanted}"));
    EXPECT_FALSE(entities.at("climate-room").contains("max_temp"));
    EXPECT_EQ(entities.at("room")["platform"], "sensor");
}

TEST(Controls, ACoverIsClosedAtItsMinOrElseAtZero) {
    const auto closed_at = [](const std::string& min) {
        const nlohmann::json entities = components_in(with_devices(
            "  - {name: a, address: 1, controls: [{name: c, kind: cover, position: angle}], points: "
            "[{name: angle, register: 0, type: int16, access: write, " +
            min + "max: 90}]}"));
        return entities.at("cover-c").at("payload_close").get<std::string>();
    };
    EXPECT_EQ(closed_at(""), "0");
    EXPECT_EQ(closed_at("min: 20, "), "20");
    EXPECT_EQ(closed_at("min: -90, "), "-90");
}

TEST(Controls, ThatCannotWorkAreErrors) {
    const auto mistake = [](const std::string& keys, const std::string& says) {
        return Mistake{with_controls("{name: joint, " + keys + "}"), 5, says};
    };
    expect_refused({
        mistake("switch: run", "has no kind"),
        mistake("kind: light, switch: rum", "did you mean 'run'"),
        mistake("kind: light, speed: hertz", "a light has no speed; use switch or brightness"),
        mistake("kind: light, switch: mode", "mode is a choice; name a switch"),
        mistake("kind: light, switch: lock", "service point"),
        mistake("kind: light, switch: run, brightness: raw", "raw has no max"),
        mistake("kind: light, switch: run, home_assistant: {device_class: door}", "for a light"),
        mistake("kind: fan, speed: hertz", "a speed that can be 0"),
        mistake("kind: climate, current_temperature: room", "cannot be operated"),
        mistake("kind: climate, target_temperature: room", "room is read-only"),
        mistake("kind: climate, target_temperature: wanted, current_temperature: kept", "has one unit"),
        mistake("kind: climate, target_temperature: wanted, current_humidity: room",
                "not a relative humidity"),
        mistake("kind: climate, switch: run, mode: colour", "no choice that is a mode"),
        mistake("kind: climate, switch: run, mode: mode", "needs the topic of the point 'joint.mode'"),
        mistake("kind: light, switch: run}, {name: joint, kind: fan, switch: run", "duplicate control name"),
    });
}

TEST(JointTopics, ShowOffWhileTheSwitchIsOffAndNoModeThatIsNotKnown) {
    const Device device = first_device(with_controls("{name: c, kind: climate, switch: run, mode: mode}"));
    const JointTopic topic = mqtt::joint_states(device).at(0);
    const auto state = [&](const std::string& on_off, const std::string& mode) {
        std::vector<Reading> readings(device.points().size());
        if (!on_off.empty()) readings[topic.on_off] = {.quality = Quality::good, .value = {on_off}};
        if (!mode.empty()) readings[topic.point] = {.quality = Quality::good, .value = {mode}};
        return mqtt::joint_state(topic, readings, {});
    };
    EXPECT_EQ(state("ON", "Heating"), "heat");
    EXPECT_EQ(state("OFF", ""), "off");
    EXPECT_EQ(state("ON", "eco"), "None");
    EXPECT_EQ(state("ON", ""), "None");
    EXPECT_EQ(state("", "cool"), "None");
}

TEST(JointTopics, WriteTheModeOffOnlyIfItHasNoEntityOfItsOwn) {
    for (const bool has_entity : {true, false}) {
        const Device device = first_device(with_devices(
            "  - {name: a, address: 1, controls: [{name: c, kind: climate, switch: run, mode: mode}], "
            "points: "
            "[{name: run, register: 0, type: bool, access: write}, {name: mode, register: 1, access: write, "
            "choices: ['off', heat], home_assistant: {entity: " +
            std::string(has_entity ? "true" : "false") + "}}]}"));
        const auto writes = mqtt::joint_writes(mqtt::joint_topics(device).at(0), *device.profile, "off");
        EXPECT_EQ(writes.value().size(), has_entity ? 1U : 2U);
    }
}

TEST(JointTopics, WriteTheSwitchFirstAndNothingForABadMode) {
    const Device device = first_device(with_controls("{name: c, kind: climate, switch: run, mode: mode}"));
    const auto writes = [&](std::string_view payload) {
        const auto found = mqtt::joint_writes(mqtt::joint_topics(device).at(0), *device.profile, payload);
        std::string text;
        for (const SetText& write : found.value_or(std::vector<SetText>{}))
            text += write.point + "=" + write.text + " ";
        return text;
    };
    EXPECT_EQ(writes("heat"), "run=ON mode=Heating ");
    EXPECT_EQ(writes("off"), "run=OFF ");
    for (const std::string_view payload : {"dry", "eco", "", "ON"}) EXPECT_EQ(writes(payload), "") << payload;
}

}  // namespace
}  // namespace multidrop::home_assistant
