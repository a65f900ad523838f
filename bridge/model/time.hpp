#pragma once

#include <chrono>
#include <string>

namespace multidrop {

/// Schedules run on the monotonic clock. The wall clock only labels readings.
using Clock = std::chrono::steady_clock;
using Instant = Clock::time_point;
using Duration = Clock::duration;
using WallTime = std::chrono::system_clock::time_point;

using namespace std::chrono_literals;

inline constexpr Instant never = Instant::max();

constexpr double to_seconds(Duration duration) {
    return std::chrono::duration<double>(duration).count();
}

constexpr Duration from_seconds(double seconds) {
    return std::chrono::ceil<Duration>(std::chrono::duration<double>(seconds));
}

/// For people: "45.8 ms", "2.5 s".
std::string describe(Duration duration);

/// UTC with milliseconds: "2026-01-31T08:15:00.250Z".
std::string rfc3339(WallTime time);

}  // namespace multidrop
