#include "model/decode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/digits.hpp"
#include "model/raw.hpp"

namespace multidrop {
namespace {

const Choice* choice_for(const Point& point, double code) {
    const auto found = std::ranges::find_if(
        point.choices, [&](const Choice& choice) { return static_cast<double>(choice.code) == code; });
    return found == point.choices.end() ? nullptr : &*found;
}

tl::expected<Raw, Quality> raw_of(const Profile& profile, PointIndex index, const DataSource& source) {
    const Point& point = profile.points[index];
    const auto data = source(index);
    if (!data) return tl::unexpected(Quality::unread);
    auto raw = unpack(point, *data);
    if (!raw || (!point.choices.empty() && choice_for(point, to_double(*raw)) == nullptr)) {
        return tl::unexpected(Quality::invalid);
    }
    return std::move(*raw);
}

/// A 64-bit counter has more digits than a double. While scaling only moves the point, all are kept.
std::optional<std::string> long_integer_text(const Point& point, const Case& active, const Raw& raw,
                                             const Unit& unit) {
    if (std::holds_alternative<double>(raw) || std::abs(to_double(raw)) < 1e15) return std::nullopt;
    const int decimals = *decimals_in(point, active, unit);
    const bool moves_point = std::abs(active.scale * std::pow(10.0, decimals) - 1) < 1e-12;
    if (!moves_point || decimals > 14 || active.offset != 0 || !same_scale(active.unit, unit)) {
        return std::nullopt;
    }
    const auto* whole = std::get_if<std::uint64_t>(&raw);
    std::string text =
        whole != nullptr ? std::to_string(*whole) : std::to_string(std::get<std::int64_t>(raw));
    if (decimals > 0) text.insert(text.size() - decimals, ".");
    return text;
}

tl::expected<Value, Quality> decode_number(const Point& point, const Case& active, const Raw& raw,
                                           UnitSystem units) {
    const double value = to_double(raw) * active.scale + active.offset;
    const Unit shown = shown_unit(point, units);
    const Unit metric = shown_unit(point, UnitSystem::metric);
    if (!std::isfinite(convert(value, active.unit, shown)) || !std::isfinite(to_base(value, active.unit))) {
        return tl::unexpected(Quality::invalid);
    }
    auto text = long_integer_text(point, active, raw, shown);
    return Value{text ? std::move(*text) : format_in(point, active, value, shown),
                 round_in(point, active, value, metric)};
}

}  // namespace

tl::expected<const Case*, Quality> active_case(const Profile& profile, PointIndex index,
                                               const DataSource& source) {
    for (const Case& candidate : profile.points[index].cases) {
        bool holds = true;
        for (const Condition& condition : candidate.when) {
            const auto code = raw_of(profile, condition.point, source);
            if (!code) return tl::unexpected(code.error());
            holds = to_double(*code) == static_cast<double>(condition.code);
            if (!holds) break;
        }
        if (holds) return &candidate;
    }
    return tl::unexpected(Quality::not_applicable);
}

tl::expected<Value, Quality> decode(const Profile& profile, PointIndex index, const DataSource& source,
                                    UnitSystem units) {
    const Point& point = profile.points[index];
    const auto active = active_case(profile, index, source);
    if (!active) return tl::unexpected(active.error());
    const auto raw = raw_of(profile, index, source);
    if (!raw) return tl::unexpected(raw.error());
    const double code = to_double(*raw);
    switch (kind_of(point)) {
        case Kind::text: return Value{.text = std::get<std::string>(*raw)};
        case Kind::on_off: return Value{code != 0 ? "ON" : "OFF", code};
        case Kind::choice: return Value{choice_for(point, code)->word, code};
        case Kind::button: return tl::unexpected(Quality::not_applicable);
        case Kind::number: break;
    }
    return decode_number(point, **active, *raw, units);
}

std::optional<int> shown_decimals(const Point& point, UnitSystem units) {
    std::optional<int> most;
    const Unit shown = shown_unit(point, units);
    for (const Case& each : point.cases) most = std::max(most, decimals_in(point, each, shown));
    return most;
}

}  // namespace multidrop
