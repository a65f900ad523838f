#pragma once

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <functional>
#include <mutex>

namespace multidrop {

/// Shared with whoever may still have something to post after the thread has ended.
class EventLoop {
public:
    using Executor = boost::asio::io_context::executor_type;

    Executor executor() { return context_.get_executor(); }

    /// From any thread. After stop() the task is dropped.
    void post(std::function<void()> task);

    /// Returns after stop(), once the handlers that are due have run.
    void run();
    void stop();

private:
    boost::asio::io_context context_{1};
    boost::asio::executor_work_guard<Executor> work_{context_.get_executor()};
    std::mutex mutex_;
};

}  // namespace multidrop
