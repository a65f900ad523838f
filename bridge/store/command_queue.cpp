#include "store/command_queue.hpp"

namespace multidrop {

Refusal segment_stopping() {
    return {Refusal::Reason::busy, "the segment is stopping or being reconfigured"};
}

void CommandQueue::push(Command command) {
    std::unique_lock lock(mutex_);
    if (closed_ || waiting_.size() >= capacity) {
        Refusal refusal =
            closed_ ? segment_stopping() : Refusal{Refusal::Reason::busy, "too many commands wait"};
        lock.unlock();
        command.done(tl::unexpected(std::move(refusal)));
        return;
    }
    waiting_.push_back(std::move(command));
    wakeup_.signal();
}

std::deque<Command> CommandQueue::take_all() {
    const std::lock_guard lock(mutex_);
    if (!closed_ && !waiting_.empty()) wakeup_.clear();
    return std::exchange(waiting_, {});
}

void CommandQueue::close() {
    {
        const std::lock_guard lock(mutex_);
        closed_ = true;
        wakeup_.signal();
    }
    for (const Command& command : take_all()) command.done(tl::unexpected(segment_stopping()));
}

}  // namespace multidrop
