#pragma once

#include <limits>
#include <optional>
#include <string>

#include "model/names.hpp"
#include "model/time.hpp"

namespace multidrop {

enum class Quality : std::uint8_t {
    unread,
    good,
    invalid,         ///< A "no value" marker, a NaN, or a code that the profile does not know.
    not_applicable,  ///< The device is in a mode in which the point means nothing.
    refused,         ///< The device answered with an exception.
    stale,           ///< Too old, or the device is offline.
};

constexpr auto names_of(Quality /*tag*/) {
    return words("unread", "good", "invalid", "not_applicable", "refused", "stale");
}

/// What a set-command may ask for just now, in the user's units.
struct Limits {
    double min = 0;
    double max = 0;
    double step = 0;         ///< 0 for a float with no step.
    bool converted = false;  ///< A unit conversion lies between, so a command goes to the nearest step.

    bool operator==(const Limits&) const = default;
};

struct Value {
    /// As published, in the user's units: "6.8", "ON", "auto". Always valid UTF-8; for a number, valid JSON.
    std::string text;
    /// In metric units, rounded as `text` would be. The code of a switch or a choice. NaN for text.
    double metric = std::numeric_limits<double>::quiet_NaN();
};

struct Reading {
    Quality quality = Quality::unread;
    Value value;  ///< Only to be used while good(now).
    WallTime time;
    Instant read_at;
    Instant expires = never;
    std::optional<Limits> limits;  ///< For a number that can be written, once known.

    Quality quality_at(Instant now) const {
        return quality == Quality::good && now > expires ? Quality::stale : quality;
    }
    bool good(Instant now) const { return quality_at(now) == Quality::good; }
};

}  // namespace multidrop
