#include "base/log.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <ctime>
#include <optional>

#include "base/background_writer.hpp"
#include "base/recent_log.hpp"

namespace multidrop::log {
namespace {

constexpr std::size_t queued_lines = 512;
/// A log that nobody reads must not keep the process from ending.
constexpr std::chrono::seconds wait_at_exit{2};

/// systemd names the stream it collects; a variable inherited past a redirection names another one.
bool stderr_is_journal() {
    const char* stream = std::getenv("JOURNAL_STREAM");
    struct stat status = {};
    return stream != nullptr && fstat(STDERR_FILENO, &status) == 0 &&
           fmt::format("{}:{}", status.st_dev, status.st_ino) == stream;
}

/// "2026-01-31 14:05:09.123 ", in local time.
std::string timestamp() {
    timespec now{};
    clock_gettime(CLOCK_REALTIME, &now);
    tm local{};
    localtime_r(&now.tv_sec, &local);
    return fmt::format("{}-{:02}-{:02} {:02}:{:02}:{:02}.{:03} ", local.tm_year + 1900, local.tm_mon + 1,
                       local.tm_mday, local.tm_hour, local.tm_min, local.tm_sec, now.tv_nsec / 1'000'000);
}

/// Without stdio, whose lock a stalled write would hold when exit() wants it.
void write_to_stderr(std::string_view line) {
    while (!line.empty()) {
        const ssize_t count = ::write(STDERR_FILENO, line.data(), line.size());
        if (count < 0 && errno == EINTR) continue;
        if (count <= 0) return;
        line.remove_prefix(static_cast<std::size_t>(count));
    }
}

struct Output {
    bool journal = stderr_is_journal();
    std::atomic<Level> threshold = Level::info;
    std::optional<BackgroundWriter> writer;
};

Output& output() {
    static Output instance;
    return instance;
}

}  // namespace

void set_level(Level level) {
    output().threshold = level;
}

void start_background_writer() {
    if (!output().writer) output().writer.emplace(queued_lines, write_to_stderr, wait_at_exit);
}

void write(Level level, std::string_view message) {
    static constexpr std::array priorities{"<7>", "<6>", "<4>", "<3>"};
    static constexpr std::array words{"debug: ", "info: ", "warning: ", "error: "};
    Output& out = output();
    if (level < out.threshold) return;
    keep_recent(level, message);
    const auto row = static_cast<std::size_t>(level);
    std::string line = out.journal ? priorities.at(row) : timestamp() + words.at(row);
    // A line break in a payload or a name must not be able to pose as a log line.
    for (const char c : message) line += static_cast<unsigned char>(c) < 0x20 ? ' ' : c;
    line += '\n';
    if (out.writer) {
        out.writer->add(std::move(line));
    } else {
        write_to_stderr(line);
    }
}

}  // namespace multidrop::log
