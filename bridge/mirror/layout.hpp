#pragma once

#include "model/point.hpp"

/// Where the engineering view keeps each point: a float32, high word first, by position in the profile.
namespace multidrop::mirror {

inline constexpr std::uint16_t engineering_base = 60000;
inline constexpr std::uint16_t registers_per_point = 2;
inline constexpr std::size_t max_engineering_points = (0x10000 - engineering_base) / registers_per_point;

/// The first of the point's two registers. Nothing if it would lie past the last address.
constexpr std::optional<std::uint16_t> engineering_address(PointIndex point) {
    if (point >= max_engineering_points) return std::nullopt;
    return static_cast<std::uint16_t>(engineering_base + registers_per_point * point);
}

/// The point, of a profile with this many, that a register is half of.
constexpr std::optional<PointIndex> engineering_point(std::uint16_t address, std::size_t points) {
    if (address < engineering_base) return std::nullopt;
    const PointIndex point = (address - engineering_base) / registers_per_point;
    return point < points ? std::optional(point) : std::nullopt;
}

/// Text and actions keep their place, and read as NaN.
inline bool has_engineering_value(const Point& point) {
    return point.type != Type::string && point.role != Role::action;
}

}  // namespace multidrop::mirror
