#include "home_assistant/control_entity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "home_assistant/templates.hpp"
#include "model/range.hpp"
#include "mqtt_messages/joint_topics.hpp"
#include "mqtt_messages/payloads.hpp"

namespace multidrop::home_assistant {
namespace {

using Texts = std::vector<std::string>;

/// One point of a control. A topic is empty if the point is never read, or cannot be written.
struct PartView {
    const Point& point;
    std::string state_topic;
    std::string command_topic;
    Limits limits;  ///< Of a number.
};

/// The points of a control, by their keys.
struct ControlView {
    std::map<std::string, PartView, std::less<>> parts;
    std::string joint_state_topic;
    std::string joint_command_topic;
    UnitSystem units = UnitSystem::metric;

    const PartView* find(std::string_view key) const {
        const auto found = parts.find(key);
        return found == parts.end() ? nullptr : &found->second;
    }
};

/// A number's announced limits widen to hold its state, which must not change what a control may ask for.
Limits part_limits(const Device& device, PointIndex index, const std::map<PointIndex, Limits>& live) {
    const Point& point = device.points()[index];
    const Limits widest = widest_usable_limits(point, device.units);
    Limits limits = live.contains(index) ? live.at(index) : widest;
    limits.min = std::clamp(limits.min, widest.min, widest.max);
    limits.max = std::clamp(limits.max, limits.min, widest.max);
    return limits;
}

ControlView view_of(const mqtt::Topics& topics, const Device& device, const Control& control,
                    const std::map<PointIndex, Limits>& limits) {
    ControlView view{.units = device.units};
    for (const auto& [key, index] : control.parts) {
        PartView part{device.points()[index]};
        if (mqtt::has_state(device, index)) part.state_topic = topics.state(device.name, part.point.name);
        if (part.point.access == Access::write)
            part.command_topic = topics.command(device.name, part.point.name);
        if (kind_of(part.point) == Kind::number) part.limits = part_limits(device, index, limits);
        view.parts.emplace(key, std::move(part));
    }
    if (const auto joint = joint_topic(control, *device.profile)) {
        view.joint_command_topic = topics.command(device.name, joint->level);
        if (mqtt::has_state(device, joint->on_off) && mqtt::has_state(device, joint->point))
            view.joint_state_topic = topics.state(device.name, joint->level);
    }
    return view;
}

/// Sets a topic and its template, or neither if the topic is empty.
void set_topic(Entity& entity, const std::string& key, const std::string& topic,
               const std::string& template_key = "", const std::string& template_text = "") {
    if (topic.empty()) return;
    entity.settings[key] = topic;
    if (!template_text.empty()) entity.settings[template_key] = template_text;
}

void set_both_topics(Entity& entity, const std::string& prefix, const PartView& part) {
    set_topic(entity, prefix + "state_topic", part.state_topic);
    set_topic(entity, prefix + "command_topic", part.command_topic);
}

/// Each text of a choice that has a standard word, with that word.
TextPairs standard_pairs(const Point& point, std::string_view key) {
    TextPairs pairs;
    for (const std::string& text : texts_by_code(point)) {
        if (const std::string_view word = standard_word(key, text); !word.empty())
            pairs.emplace_back(text, word);
    }
    return pairs;
}

bool states_limit(const Point& point) {
    return std::ranges::any_of(point.cases, [](const Case& each) {
        return each.min || each.max || each.min_point || each.max_point;
    });
}

LevelScale scale_of(const PartView& part, double zero, int levels) {
    const Limits& limits = part.limits;
    const Case& first = part.point.cases.front();
    const bool is_percentage = first.unit.symbol == "%" && !first.max && !first.max_point;
    const double past_step = std::fmod(zero - limits.min + 1e-9, limits.step);
    const bool is_on_step = past_step < 1e-6 || limits.min < -1e9;  // As that of a float with no min.
    const double lowest = limits.min > zero
                              ? limits.min
                              : round_to_millionths(zero + limits.step - (is_on_step ? 0 : past_step));
    const double max = is_percentage ? std::min(limits.max, 100.0) : limits.max;
    return {zero, lowest, std::max(max, lowest), limits.step, levels};
}

// ---- Climate ----

double set_point_step(const Limits& limits, const Unit& unit) {
    // The last shown digit would be too little to reach the device's next step.
    if (limits.converted) return unit.symbol == "°F" ? 1 : 0.5;
    return round_to_millionths(limits.step * std::ceil(0.1 / limits.step - 1e-6));
}

void describe_climate_numbers(Entity& entity, const ControlView& view) {
    const PartView* current = view.find("current_temperature");
    const PartView* target = view.find("target_temperature");
    const PartView* either = target != nullptr ? target : current;
    const Unit unit = either != nullptr ? shown_unit(either->point, view.units) : Unit{};
    if (!unit.symbol.empty()) entity.unit = unit.symbol == "°F" ? "F" : "C";
    entity.settings["precision"] = 0.1;
    if (current != nullptr) set_topic(entity, "current_temperature_topic", current->state_topic);
    if (target != nullptr) {
        set_both_topics(entity, "temperature_", *target);
        entity.settings["temp_step"] = set_point_step(target->limits, unit);
        if (states_limit(target->point)) {
            entity.settings["min_temp"] = target->limits.min;
            entity.settings["max_temp"] = target->limits.max;
        }
    }
    if (const PartView* humidity = view.find("current_humidity"))
        set_topic(entity, "current_humidity_topic", humidity->state_topic);
    if (const PartView* humidity = view.find("target_humidity")) {
        set_both_topics(entity, "target_humidity_", *humidity);
        const double lowest = std::clamp(humidity->limits.min, 0.0, 99.0);
        entity.settings["min_humidity"] = lowest;
        entity.settings["max_humidity"] = std::clamp(humidity->limits.max, lowest + 1, 100.0);
    }
}

void describe_climate_modes(Entity& entity, const ControlView& view) {
    const PartView* on_off = view.find("switch");
    const PartView* mode = view.find("mode");
    Texts modes = on_off != nullptr ? Texts{"off"} : Texts{};
    const TextPairs shown = mode != nullptr ? standard_pairs(mode->point, "mode") : TextPairs{{"ON", "auto"}};
    TextPairs written;
    for (const auto& [text, word] : shown) {
        if (std::ranges::count(modes, word) > 0) continue;
        modes.push_back(word);
        // For a mode that cannot be set, its text makes the gateway say so.
        const std::string writable = mode != nullptr ? text_to_write(mode->point, "mode", word) : "";
        written.emplace_back(word, writable.empty() ? text : writable);
    }
    entity.settings["modes"] = modes;
    const auto set_mode_topics = [&](const PartView& part, const TextPairs& states,
                                     const TextPairs& commands) {
        set_topic(entity, "mode_state_topic", part.state_topic, "mode_state_template",
                  lookup_template(states));
        set_topic(entity, "mode_command_topic", part.command_topic, "mode_command_template",
                  lookup_template(commands));
    };
    // The switch alone would leave such a mode at off. With no topic, Home Assistant chooses a mode.
    const bool sets_mode_off = mode != nullptr && mqtt::is_set_off_with_switch(mode->point);
    if (on_off != nullptr && !sets_mode_off) set_topic(entity, "power_command_topic", on_off->command_topic);
    if (on_off != nullptr && mode != nullptr) {
        set_topic(entity, "mode_state_topic", view.joint_state_topic, "mode_state_template", plain_template);
        set_topic(entity, "mode_command_topic", view.joint_command_topic);
    } else if (mode != nullptr) {
        set_mode_topics(*mode, shown, written);
    } else if (on_off != nullptr) {
        set_mode_topics(*on_off, {{"ON", "auto"}, {"OFF", "off"}}, {{"auto", "ON"}, {"off", "OFF"}});
    } else {
        // With no topic for the mode, Home Assistant 2024.11 would show it as off.
        for (const auto& [key, part] : view.parts)
            set_topic(entity, "mode_state_topic", part.state_topic, "mode_state_template", "auto");
    }
}

void describe_presets(Entity& entity, const PartView& part, const Texts& presets,
                      const std::string& state = "") {
    if (presets.empty()) return;
    entity.settings["preset_modes"] = presets;
    set_topic(entity, "preset_mode_state_topic", part.state_topic, "preset_mode_value_template", state);
    set_topic(entity, "preset_mode_command_topic", part.command_topic);
}

void describe_climate(Entity& entity, const ControlView& view) {
    describe_climate_numbers(entity, view);
    describe_climate_modes(entity, view);
    for (const std::string key : {"fan_mode", "swing_mode"}) {
        const PartView* part = view.find(key);
        if (part == nullptr) continue;
        entity.settings[key + "s"] = texts_by_code(part->point);
        set_topic(entity, key + "_state_topic", part->state_topic, key + "_state_template", plain_template);
        set_topic(entity, key + "_command_topic", part->command_topic);
    }
    if (const PartView* preset = view.find("preset_mode")) {
        Texts presets = texts_by_code(preset->point);
        std::erase(presets, "none");  // Home Assistant adds this one itself, and refuses it in the list.
        describe_presets(entity, *preset, presets);
    }
    if (const PartView* action = view.find("action")) {
        const TextPairs actions = kind_of(action->point) == Kind::on_off
                                      ? TextPairs{{"ON", "heating"}, {"OFF", "idle"}}
                                      : standard_pairs(action->point, "action");
        set_topic(entity, "action_topic", action->state_topic, "action_template", lookup_template(actions));
    }
}

// ---- Fan ----

/// How a fan's speed point is shown and set. Level 0 is off.
struct FanSpeeds {
    int levels = 2;
    std::string level_template;
    std::string on_off_template;
    std::string value_of_level;  ///< An expression in `level`.
};

FanSpeeds numbered_speeds(const PartView& speed) {
    LevelScale scale = scale_of(speed, 0, 100);
    // Home Assistant needs at least two speeds, and has at most 100.
    scale.levels = static_cast<int>(std::clamp(std::round(scale.max / scale.step), 2.0, 100.0));
    return {scale.levels, level_template(scale, "None"), threshold_template(0, "ON", "OFF"),
            value_at_level(scale, "level", can_be_off(speed.point) ? "0" : "OFF")};
}

FanSpeeds named_speeds(const Point& point) {
    const std::string off = text_to_write(point, "speed", "off");
    Texts by_level{off.empty() ? "OFF" : off};
    TextPairs levels;
    TextPairs on_off;
    for (const std::string& text : texts_by_code(point)) {
        const std::string_view word = standard_word("speed", text);
        if (word.empty()) by_level.push_back(text);
        if (word != "auto") levels.emplace_back(text, std::to_string(word.empty() ? by_level.size() - 1 : 0));
        on_off.emplace_back(text, word == "off" ? "OFF" : "ON");
    }
    if (by_level.size() == 2) {  // One speed is both of the two that Home Assistant needs.
        by_level.push_back(by_level.back());
        std::ranges::find(levels, by_level.back(), &TextPairs::value_type::first)->second = "2";
    }
    std::string list;
    for (const std::string& text : by_level) list += (list.empty() ? "" : ", ") + mqtt::json_string(text);
    return {static_cast<int>(by_level.size() - 1), lookup_template(levels), lookup_template(on_off),
            "[" + list + "][level]"};
}

void describe_fan(Entity& entity, const ControlView& view) {
    const PartView* on_off = view.find("switch");
    const PartView* speed = view.find("speed");
    const PartView* preset = view.find("preset_mode");
    if (on_off != nullptr) set_both_topics(entity, "", *on_off);
    if (preset != nullptr) describe_presets(entity, *preset, texts_by_code(preset->point));
    if (speed == nullptr) return;

    const bool is_choice = kind_of(speed->point) == Kind::choice;
    const FanSpeeds speeds = is_choice ? named_speeds(speed->point) : numbered_speeds(*speed);
    const auto command = [&](const std::string& level) {
        return "{% set level = " + level + " %}{{ " + speeds.value_of_level + " }}";
    };
    entity.settings["speed_range_min"] = 1;
    entity.settings["speed_range_max"] = speeds.levels;
    set_topic(entity, "percentage_state_topic", speed->state_topic, "percentage_value_template",
              speeds.level_template);
    set_topic(entity, "percentage_command_topic",
              view.joint_command_topic.empty() ? speed->command_topic : view.joint_command_topic,
              "percentage_command_template", command("value | int"));
    if (const std::string automatic = text_to_write(speed->point, "speed", "auto");
        preset == nullptr && !automatic.empty()) {
        describe_presets(entity, *speed, {automatic}, lookup_template({{automatic, automatic}}));
    }
    if (on_off != nullptr) return;
    set_topic(entity, "state_topic", speed->state_topic, "state_value_template", speeds.on_off_template);
    // Home Assistant sends ON to a running fan too, which then keeps its speed.
    const std::string level = fmt::format(
        "0 if value == 'OFF' else ((state_attr(entity_id, 'percentage') or 50) * {} / 100) | round(0, "
        "'ceil') | int",
        speeds.levels);
    set_topic(entity, "command_topic", speed->command_topic, "command_template", command(level));
}

// ---- Light and cover ----

void describe_light(Entity& entity, const ControlView& view) {
    const PartView* on_off = view.find("switch");
    const PartView* brightness = view.find("brightness");
    if (on_off != nullptr) set_both_topics(entity, "", *on_off);
    if (brightness == nullptr) return;

    const LevelScale scale = scale_of(*brightness, 0, 255);
    set_topic(entity, "brightness_state_topic", brightness->state_topic, "brightness_value_template",
              level_template(scale, ""));
    set_topic(entity, "brightness_command_topic", brightness->command_topic, "brightness_command_template",
              "{{ " + value_at_level(scale, "value", "0") + " }}");
    if (on_off != nullptr) return;
    entity.settings["on_command_type"] = "brightness";
    entity.settings["payload_off"] = "0";
    set_topic(entity, "state_topic", brightness->state_topic, "state_value_template",
              threshold_template(0, "ON", "0"));
    set_topic(entity, "command_topic", brightness->command_topic);
}

void set_cover_commands(Entity& entity, const PartView& part, const std::string& open,
                        const std::string& close, const std::string& stop = "") {
    if (part.command_topic.empty() || open.empty() || close.empty()) return;
    entity.settings["command_topic"] = part.command_topic;
    entity.settings["payload_open"] = open;
    entity.settings["payload_close"] = close;
    entity.settings["payload_stop"] = stop.empty() ? Entity::Setting(nullptr) : Entity::Setting(stop);
}

/// The point's `min` if it has one, even below 0.
double closed_position(const PartView& position) {
    const bool has_min =
        std::ranges::all_of(position.point.cases, [](const Case& each) { return each.min.has_value(); });
    return has_min ? position.limits.min : std::max(position.limits.min, 0.0);
}

/// Where several points could serve, the later one here replaces the earlier.
void describe_cover(Entity& entity, const ControlView& view) {
    const PartView* on_off = view.find("switch");
    const PartView* state = view.find("state");
    if (const PartView* position = view.find("position")) {
        const LevelScale scale = scale_of(*position, closed_position(*position), 100);
        const std::string closed = fmt::format("{}", scale.zero);
        set_topic(entity, "position_topic", position->state_topic, "position_template",
                  level_template(scale, ""));
        set_topic(entity, "set_position_topic", position->command_topic, "set_position_template",
                  "{{ " + value_at_level(scale, "position", closed) + " }}");
        set_topic(entity, "state_topic", position->state_topic, "value_template",
                  threshold_template(scale.zero, "open", "closed"));
        set_cover_commands(entity, *position, fmt::format("{}", scale.max), closed);
    }
    if (on_off != nullptr) {
        set_topic(entity, "state_topic", on_off->state_topic, "value_template",
                  lookup_template({{"ON", "open"}, {"OFF", "closed"}}));
    }
    if (state != nullptr) {
        const auto text = [&](std::string_view word) { return text_to_write(state->point, "state", word); };
        set_topic(entity, "state_topic", state->state_topic, "value_template",
                  lookup_template(standard_pairs(state->point, "state")));
        set_cover_commands(entity, *state, text("open"), text("closed"), text("stopped"));
    }
    if (on_off != nullptr) set_cover_commands(entity, *on_off, "ON", "OFF");
}

}  // namespace

Entity control_entity(const mqtt::Topics& topics, const Device& device, const Control& control,
                      const std::map<PointIndex, Limits>& limits) {
    const std::string platform(name_of(control.kind));
    // No point's key has a hyphen, so a control may have the name of a point.
    Entity entity{.component = {platform + "-" + component_key(control.name), platform},
                  .name = control.label.empty() ? control.name : control.label,
                  .device_class = control.home_assistant.device_class.value_or("")};
    apply_options(control.home_assistant, entity);
    const ControlView view = view_of(topics, device, control, limits);
    switch (control.kind) {
        case ControlKind::climate: describe_climate(entity, view); break;
        case ControlKind::fan: describe_fan(entity, view); break;
        case ControlKind::light: describe_light(entity, view); break;
        case ControlKind::cover: describe_cover(entity, view); break;
    }
    return entity;
}

}  // namespace multidrop::home_assistant
