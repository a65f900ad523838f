#pragma once

#include <functional>
#include <memory>
#include <thread>

namespace multidrop {

class EventLoop;

/// The one thread on which every listener and connection lives. It must outlive the servers that use it.
class IoThread {
public:
    IoThread();
    ~IoThread();
    IoThread(const IoThread&) = delete;
    IoThread& operator=(const IoThread&) = delete;

    /// Runs a task on the thread and waits for it. What the task throws is thrown here.
    void run(const std::function<void()>& task);

    const std::shared_ptr<EventLoop>& loop() const { return loop_; }

private:
    std::shared_ptr<EventLoop> loop_;
    std::thread thread_;
};

}  // namespace multidrop
