#include "model/time.hpp"

#include <fmt/core.h>

#include <ctime>

namespace multidrop {

std::string describe(Duration duration) {
    const double seconds = to_seconds(duration);
    if (seconds < 0.9995) return fmt::format("{:.3g} ms", seconds * 1000);
    return seconds < 99.5 ? fmt::format("{:.3g} s", seconds) : fmt::format("{:.0f} s", seconds);
}

std::string rfc3339(WallTime time) {
    const auto whole = std::chrono::floor<std::chrono::seconds>(time);
    const std::time_t seconds = std::chrono::system_clock::to_time_t(whole);
    std::tm utc{};
    gmtime_r(&seconds, &utc);
    return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}Z", utc.tm_year + 1900, utc.tm_mon + 1,
                       utc.tm_mday, utc.tm_hour, utc.tm_min, utc.tm_sec, (time - whole) / 1ms);
}

}  // namespace multidrop
