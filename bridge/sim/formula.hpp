#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>

/// The arithmetic of a simulation file: `dewpoint(temperature, humidity) + drift(0, 0.1)`.
namespace multidrop::sim {

struct Scope {
    std::function<double(std::size_t)> named;  ///< By position among the names that the formula was given.
    double seconds = 0;
    double value = 0;        ///< What has just been written.
    std::uint64_t seed = 0;  ///< Gives each device its own drift.
};

using Formula = std::function<double(const Scope&)>;

/// Throws std::invalid_argument. `salt` keeps the same text from drifting alike in two formulas.
Formula parse_formula(std::string_view text, std::span<const std::string> names, std::uint64_t salt);

}  // namespace multidrop::sim
