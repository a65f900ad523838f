#include "net/io_thread.hpp"

#include <pthread.h>

#include <boost/asio/post.hpp>
#include <future>

#include "net/event_loop.hpp"

namespace multidrop {

void EventLoop::post(std::function<void()> task) {
    const std::lock_guard lock(mutex_);
    if (work_.owns_work()) boost::asio::post(context_, std::move(task));
}

void EventLoop::run() {
    pthread_setname_np(pthread_self(), "network");
    context_.run();
}

void EventLoop::stop() {
    const std::lock_guard lock(mutex_);
    work_.reset();
}

IoThread::IoThread() : loop_(std::make_shared<EventLoop>()), thread_([this] { loop_->run(); }) {}

IoThread::~IoThread() {
    loop_->stop();
    thread_.join();
}

void IoThread::run(const std::function<void()>& task) {
    const auto job = std::make_shared<std::packaged_task<void()>>(std::cref(task));
    auto done = job->get_future();
    loop_->post([job] { (*job)(); });
    done.get();
}

}  // namespace multidrop
