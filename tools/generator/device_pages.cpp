#include "generator/device_pages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "model/names.hpp"
#include "model/point_forms.hpp"
#include "model/text.hpp"

namespace multidrop::generator {
namespace {

constexpr std::string_view generated_notice = "<!-- Made from config/profiles by ./run generate. -->\n";

struct Category {
    std::string_view key;
    std::string_view heading;
};
constexpr auto categories = std::to_array<Category>({{"meter", "Energy meters"},
                                                     {"sensor", "Sensors"},
                                                     {"io", "Inputs, outputs and relays"},
                                                     {"ventilation", "Ventilation"},
                                                     {"heat_pump", "Heat pumps"},
                                                     {"drive", "Drives"},
                                                     {"controller", "Controllers"},
                                                     {"charger", "Chargers"},
                                                     {"battery", "Batteries"},
                                                     {"inverter", "Inverters"}});

void append_part(std::string& text, std::string_view separator, std::string_view part) {
    if (part.empty()) return;
    if (!text.empty()) text += separator;
    text += part;
}

/// So that it neither ends a table's cell nor opens a tag.
std::string markdown_text(std::string_view text) {
    std::string escaped;
    for (const char c : trim(text)) {
        if (c == '|' || c == '<') escaped += '\\';
        escaped += c;
    }
    return escaped;
}

/// Empty if there is no limit. Where there are two, the narrower one applies.
std::string limit_text(const Profile& profile, std::optional<double> fixed, std::optional<PointIndex> live,
                       std::string_view bound) {
    if (!live) return fixed ? fmt::format("{:g}", *fixed) : "";
    const std::string name = '`' + profile.points[*live].name + '`';
    return fixed ? fmt::format("{} ({} {:g})", name, bound, *fixed) : name;
}

std::string range_text(const Profile& profile, const Case& limits) {
    const std::string min = limit_text(profile, limits.min, limits.min_point, "at least");
    const std::string max = limit_text(profile, limits.max, limits.max_point, "at most");
    if (min.empty()) return max.empty() ? "" : "at most " + max;
    return max.empty() ? "at least " + min : min + " to " + max;
}

std::string ranges_of(const Profile& profile, const Point& point) {
    std::vector<std::string> ranges;
    for (const Case& each : point.cases) {
        std::string range = range_text(profile, each);
        append_part(range, " ", each.unit.symbol);
        const double step = each.step.value_or(each.scale);
        if (point.access != Access::read && (each.step || step != 1))
            append_part(range, " ", fmt::format("by {:g}", step));
        if (!range.empty() && std::ranges::find(ranges, range) == ranges.end()) ranges.push_back(range);
    }
    return ranges.empty() ? "number" : fmt::format("{}", fmt::join(ranges, "; "));
}

std::string values_of(const Profile& profile, const Point& point) {
    switch (kind_of(point)) {
        case Kind::on_off: return "`ON`, `OFF`";
        case Kind::button: return "`PRESS`";
        case Kind::text: return "text";
        case Kind::number: return ranges_of(profile, point);
        case Kind::choice: break;
    }
    std::string text;
    for (const Choice& choice : point.choices) {
        if (choice_named(point, choice.word) == &choice) append_part(text, ", ", '`' + choice.word + '`');
    }
    return text;
}

std::string location_text(const Point& point) {
    if (point.formula) return "computed";
    constexpr int write_single_coil = 5;
    if (is_echoed_action(point) && *point.write.function != write_single_coil)
        return fmt::format("function 0x{:02X}", *point.write.function);
    const Location& at = point.location;
    std::string where = at.table == Table::command ? describe(at) : fmt::format("0x{:04X}", at.address);
    if (at.table != Table::command && at.table != Table::holding)
        where = fmt::format("{} {}", name_of(at.table), where);
    if (!point.bits) return where;
    const int lowest = point.bits->lowest;
    return point.bits->width == 1
               ? fmt::format("{} bit {}", where, lowest)
               : fmt::format("{} bits {}-{}", where, lowest, lowest + point.bits->width - 1);
}

std::string title_of(const Profile& profile) {
    return markdown_text(profile.manufacturer + ' ' + profile.model);
}

std::string line_of(const Profile& profile) {
    std::string text = describe(profile.factory.line);
    if (!profile.other_bauds.empty())
        text += fmt::format(" (other versions: {} baud)", fmt::join(profile.other_bauds, " or "));
    return text;
}

}  // namespace

std::string points_table(const Profile& profile) {
    std::string table = "| Point | Where | Values on the device | Access | Notes |\n|---|---|---|---|---|\n";
    for (const Point& point : profile.points) {
        std::string notes = point.optional ? "Optional" : "";
        append_part(notes, ". ", markdown_text(point.description));
        if (const auto action = point.write.takes_effect_after)
            append_part(notes, ". ", fmt::format("Needs `{}`", profile.points[*action].name));
        table += fmt::format("| `{}` | {} | {} | {} | {} |\n", point.name, location_text(point),
                             values_of(profile, point), name_of(point.access), notes);
    }
    return table;
}

std::string device_page(const Profile& profile) {
    std::string page = fmt::format("{}# {}\n\n{}.\n\n", generated_notice, title_of(profile),
                                   markdown_text(profile.description));
    page += fmt::format("```yaml\n- {{name: NAME, profile: {}, address: {}}}\n```\n\n", profile.name,
                        profile.factory.address);
    page += fmt::format("The default line settings are {}. `multidrop scan` {}.\n\n", line_of(profile),
                        profile.fingerprint.empty() ? "finds the device, but does not recognise the model"
                                                    : "recognises the model");
    if (!profile.notes.empty()) page += markdown_text(profile.notes) + "\n\n";
    page += "## Points\n\nThe [list of devices](README.md#how-to-read-the-tables) explains the columns.\n\n";
    page += points_table(profile) + "\n## Sources\n\n";
    for (const std::string& source : profile.sources) page += "- " + markdown_text(source) + '\n';
    return page;
}

std::string device_index(const std::vector<ListedDevice>& devices) {
    for (const ListedDevice& device : devices) {
        if (device.profile->category.empty())
            throw std::runtime_error(device.profile->name + " has no category");
    }
    std::string page = fmt::format(R"({}# Devices

The gateway comes with {} device profiles. For any other device, [write a profile](../profiles.md).
To use a profile, give its name in the device's entry in the [configuration](../configuration.md):

```yaml
- {{name: heating, profile: eastron-sdm630, address: 1}}
```

`multidrop profiles --search WORDS` searches this list.

**No profile has been tested on a real device.** Each one is based on the maker's document, or on two public
sources that agree. The device's page names the sources. When you commission a device, compare the readings
with its display.

## How to read the tables

| Column | Meaning |
|---|---|
| Line | The baud rate, data bits, parity and stop bits that are used if the configuration gives none |
| Scan | "yes" if `multidrop scan` recognises the model |
| Where | The point's address on the wire, counted from 0. It is a holding register, unless another table is named |
| Values on the device | The unit and the range, or the choices. "by 0.5" is the step for writing |
| Access | `read`, `write`, or `service`. To write a service point, give the device `allow_service: true` |
| Notes | An "Optional" point is off until you list it under the device's `include` |

The last four columns are on each device's own page.
)",
                                   generated_notice, devices.size());
    for (const Category& category : categories) {
        std::string rows;
        for (const auto& [profile, file] : devices) {
            if (profile->category != category.key) continue;
            rows += fmt::format("| [{}]({}) | {} | `{}` | {} | {} |\n", title_of(*profile), file,
                                markdown_text(profile->description), profile->name, line_of(*profile),
                                profile->fingerprint.empty() ? "" : "yes");
        }
        if (rows.empty()) continue;
        page += fmt::format(
            "\n## {}\n\n| Device | What it is | Profile | Line | Scan |\n|---|---|---|---|---|\n{}",
            category.heading, rows);
    }
    return page;
}

}  // namespace multidrop::generator
