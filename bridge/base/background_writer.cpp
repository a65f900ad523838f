#include "base/background_writer.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>

namespace multidrop::log {

struct BackgroundWriter::Queue {
    explicit Queue(std::size_t most_lines) : capacity(most_lines) {}

    void run(const Write& write) {
        std::unique_lock lock(mutex);
        for (;;) {
            changed.wait(lock, [this] { return stopping || !lines.empty(); });
            if (lines.empty()) break;
            const std::string line = std::move(lines.front());
            lines.pop_front();
            lock.unlock();
            write(line);
            lock.lock();
        }
        finished = true;
        changed.notify_all();
    }

    const std::size_t capacity;
    std::mutex mutex;
    std::condition_variable changed;
    std::deque<std::string> lines;
    bool stopping = false;
    bool finished = false;
};

BackgroundWriter::BackgroundWriter(std::size_t capacity, Write write, std::chrono::milliseconds last_wait)
    : last_wait_(last_wait),
      queue_(std::make_shared<Queue>(capacity)),
      thread_(&Queue::run, queue_, std::move(write)) {}

BackgroundWriter::~BackgroundWriter() {
    std::unique_lock lock(queue_->mutex);
    queue_->stopping = true;
    queue_->changed.notify_all();
    if (queue_->changed.wait_for(lock, last_wait_, [this] { return queue_->finished; })) {
        lock.unlock();
        thread_.join();
    } else {
        queue_->lines.clear();
        thread_.detach();
    }
}

void BackgroundWriter::add(std::string line) {
    {
        const std::lock_guard lock(queue_->mutex);
        if (queue_->lines.size() == queue_->capacity) queue_->lines.pop_front();
        queue_->lines.push_back(std::move(line));
    }
    queue_->changed.notify_one();
}

}  // namespace multidrop::log
