#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "config/limits.hpp"
#include "config/locations.hpp"
#include "config/points.hpp"
#include "model/text.hpp"

namespace multidrop::config {
namespace {

Condition read_condition(const Node& entry, const Profile& profile) {
    const PointIndex index = point_named(Node::of("when", entry.key, entry.place), profile);
    const Point& selector = profile.points[index];
    if (selector.is_switch) return {index, entry.flag() ? 1 : 0};
    if (selector.choices.empty()) {
        entry.fail(
            fmt::format("{} is neither a switch nor a choice, so it cannot select a case; give it choices",
                        selector.name));
    }
    std::vector<std::string_view> choices;
    choices.reserve(selector.choices.size());
    for (const Choice& choice : selector.choices) choices.emplace_back(choice.word);
    return {index, selector.choices[entry.one_of(choices)].code};
}

/// A number, a point's name, or a list of one of each.
void read_limit(const Node& value, const Profile& profile, std::optional<double>& fixed,
                std::optional<PointIndex>& live) {
    for (const Node& item : value.values()) {
        const std::string_view text = trim(item.text());
        const bool is_name =
            !parse_number(text) && (profile.find(text) || text.find_first_of("0123456789+-.") != 0);
        if (is_name ? live.has_value() : fixed.has_value()) {
            value.fail(value.key +
                       " takes a number, a point's name, or one of each; write it like [5, lower_limit]");
        }
        if (is_name) {
            live = point_named(item, profile);
        } else {
            fixed = item.number();
        }
    }
}

Unit read_unit(const Section& section) {
    std::optional<Quantity> quantity;
    section.read("quantity", [&](const Node& value) {
        std::vector<std::string_view> names;
        for (const QuantityInfo& each : quantities()) names.push_back(each.name);
        quantity = quantities()[value.one_of(names)].quantity;
    });
    std::string spelling;
    section.text("unit", spelling);
    const auto unit = make_unit(trim(spelling), quantity);
    if (!unit) section.complain(section.has("unit") ? "unit" : "quantity", unit.error());
    return unit.value_or(Unit{});
}

Case read_case(const Section& section, const Profile& profile) {
    Case result;
    section.read("when", [&](const Node& value) {
        for (const Node& entry : value.map()) result.when.push_back(read_condition(entry, profile));
    });
    section.read("scale", [&](const Node& value) {
        const double size = std::abs(value.number());
        if (size < 1e-12 || size > 1e12)
            value.fail("scale cannot be zero, or beyond 1e-12 to 1e12; use 1 for none");
        result.scale = value.number();
    });
    section.read("offset", [&](const Node& value) {
        if (std::abs(value.number()) > 1e15) value.fail("offset is out of range; stay within 1e15");
        result.offset = value.number();
    });
    result.unit = read_unit(section);
    section.read("min", [&](const Node& value) { read_limit(value, profile, result.min, result.min_point); });
    section.read("max", [&](const Node& value) { read_limit(value, profile, result.max, result.max_point); });
    section.read("step", [&](const Node& value) {
        if (value.number() <= 0) value.fail("step must be above zero; remove it to allow any value");
        result.step = value.number();
    });
    if (result.min && result.max && *result.min > *result.max) {
        section.complain("min", fmt::format("min {} is above max {}; swap them", *result.min, *result.max));
    }
    return result;
}

/// Each case starts from what the point itself says.
std::vector<Case> read_cases(const Section& section, const Profile& profile) {
    const Node* list = section.find("cases");
    if (list == nullptr) return {read_case(section, profile)};
    if (list->list().empty() || list->list().size() > limits::cases) {
        list->fail(fmt::format("cases takes 1 to {} of them; list some, or remove the key", limits::cases));
    }
    std::vector<Node> shared;
    for (const Node& entry : section.node().children()) {
        if (!keys::point_case.has(entry.key)) continue;
        shared.push_back(entry);
        if (std::ranges::all_of(list->list(),
                                [&](const Node& item) { return item.find(entry.key) != nullptr; })) {
            section.complain(entry.key,
                             entry.key + " has no effect, since every case has its own; change it in cases");
        }
    }
    const Node defaults = section.node().with_children(std::move(shared));
    std::vector<Case> cases;
    for (const Node& item : list->list()) {
        if (item.map().empty()) item.fail("this case is empty; give it when, and a scale or a unit");
        if (!cases.empty() && cases.back().when.empty()) {
            item.fail("this case can never apply, since the one before it has no when; put that one last");
        }
        const Section merged(overlay(defaults, item), keys::point_case, section.problems());
        if (!section.problems().attempt([&] { cases.push_back(read_case(merged, profile)); })) break;
    }
    return cases;
}

void read_commands(const Section& section, const Point& point, WriteRules& rules) {
    if (point.location.table != Table::command) {
        return section.forbid({"write_commands"}, "is for a text protocol; remove it");
    }
    section.forbid({"prefix"}, "is for Modbus; remove it");
    section.each("write_commands", [&](const Node& value) { rules.commands.push_back(read_command(value)); });
    if (point.role == Role::action) {
        if (rules.commands.empty()) rules.commands = {point.location.address};
        if (!section.has("type")) rules.fixed_value = 0;
    } else if (point.access != Access::read && rules.commands.empty()) {
        section.complain("write_commands",
                         "a writable point needs commands that write it; add \"write_commands: [W01]\"");
    }
}

WriteRules read_write_rules(const Section& section, const Profile& profile, const Point& point) {
    WriteRules rules;
    read_commands(section, point, rules);
    section.each("prefix", [&](const Node& value) {
        rules.prefix.push_back(static_cast<std::uint16_t>(value.integer(0, 0xFFFF)));
    });
    section.read("fixed_value", [&](const Node& value) {
        rules.fixed_value = value.wide_integer(std::numeric_limits<std::int64_t>::min(),
                                               std::numeric_limits<std::int64_t>::max());
    });
    section.read("unlock", [&](const Node& value) { rules.unlock = point_named(value, profile); });
    section.each("refresh", [&](const Node& value) { rules.refresh.push_back(point_named(value, profile)); });
    section.read("takes_effect_after",
                 [&](const Node& value) { rules.takes_effect_after = point_named(value, profile); });
    section.flag("read_back", rules.read_back);
    return rules;
}

}  // namespace

void read_meaning(const Section& section, Profile& profile, PointIndex index) {
    Point& point = profile.points[index];
    section.problems().attempt([&] { point.cases = read_cases(section, profile); });
    point.write = read_write_rules(section, profile, point);
}

}  // namespace multidrop::config
