#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <thread>

namespace multidrop::log {

/// Writes lines on a thread of its own. When too many wait, the oldest is dropped.
class BackgroundWriter {
public:
    using Write = std::function<void(const std::string&)>;

    BackgroundWriter(std::size_t capacity, Write write, std::chrono::milliseconds last_wait);
    /// Writes the lines that still wait. If that takes longer than `last_wait`, it drops them, and leaves the
    /// thread in its call of `write`.
    ~BackgroundWriter();

    /// Never waits for the output.
    void add(std::string line);

private:
    struct Queue;

    const std::chrono::milliseconds last_wait_;
    const std::shared_ptr<Queue> queue_;
    std::thread thread_;
};

}  // namespace multidrop::log
