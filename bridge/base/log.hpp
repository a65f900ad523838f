#pragma once

#include <fmt/core.h>

#include <string_view>

/// Log lines go to stderr, one line each, with journal priorities when systemd collects them.
namespace multidrop::log {

enum class Level { debug, info, warning, error };

void set_level(Level level);

/// Hands lines to a thread of their own from here on, so that a stalled stderr never holds up a segment.
/// Lines are flushed at exit. Call it before starting other threads.
void start_background_writer();

void write(Level level, std::string_view message);

template <typename... Args>
void debug(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::debug, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void info(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::info, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void warning(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::warning, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void error(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::error, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace multidrop::log
