// The part of DeviceScheduler that says which request comes next, and when.

#include <algorithm>
#include <tuple>

#include "poll/device_scheduler.hpp"

namespace multidrop {

DeviceScheduler::Turn DeviceScheduler::turn_of(std::size_t job) const {
    const Slot& slot = slots_[job];
    const Work work = job > 0 && slot.job->rate.is_background() ? Work::background : Work::poll;
    if (slot.run) return {work, slot.started_at, slot.deadline, true, job, slot.job->has_input_reads};
    // Until the device answers, only its poll is tried, and that at once.
    if (job > 0 && (!last_answered_ || (health_.missed_last() && work == Work::background))) return {work};
    const bool at_once = job == 0 && health_.missed_last() && !(last_answered_ && slot.got_data);
    const Instant due = at_once ? std::min(slot.due, values_.state->last_failure_at) : slot.due;
    if (due == never || work == Work::background) return {work, due, due, false, job};
    return {work, due, deadline_of(slot, due), false, job};
}

/// Jobs take turns in order of waiting, except that one with a short period may pass the others.
Instant DeviceScheduler::deadline_of(const Slot& slot, Instant due) const {
    const Duration period = slot.job->rate.period_at(poll_period());
    const Duration longest = 2 * periods_.longest_cycle;
    return due + (period > 0s ? std::min(period, longest) : longest);
}

DeviceScheduler::Turns DeviceScheduler::turns(Instant now) const {
    Turns best{{{Work::poll}, {Work::background}, {Work::probe}}};
    auto& [polls, background, probe] = best;
    probe = verifier_turn();
    if (slots_.empty() || (verifier_.blocked() && !health_.missed_last())) return best;
    // Some devices do not reply to one particular read. So every other try is another read.
    const bool another_read = !last_answered_ && health_.misses() % 2 == 1 &&
                              (slots_.size() > 1 || slots_[0].job->reads.size() > 1);
    if (health_.offline()) {
        probe = {Work::probe, health_.probe_due(), health_.probe_due(), false,
                 another_read ? std::nullopt : std::optional<std::size_t>(0)};
        return best;
    }
    // After a miss in a device that otherwise answers, one read that has worked shows whether it is still
    // there.
    const bool in_run =
        std::any_of(slots_.begin(), slots_.end(), [](const Slot& slot) { return slot.run.has_value(); });
    const bool checks = last_answered_ && health_.missed_last() && slots_[0].got_data && !in_run;
    if (another_read || checks || on_last_try() || verifier_.blocked()) {
        const Instant since = values_.state->last_failure_at;
        polls = {Work::poll, since, std::min(deadline_of(slots_[0], since), turn_of(0).deadline)};
        return best;
    }
    const auto rank = [&](const Turn& turn) {
        const bool waits = turn.work == Work::background && !turn.under_way;
        return std::tuple{turn.due > now, turn.due > now ? turn.due : Instant{}, waits, turn.deadline};
    };
    for (std::size_t job = 0; job < slots_.size(); ++job) {
        const Turn turn = turn_of(job);
        Turn& rival = turn.work == Work::poll ? polls : background;
        if (rank(turn) < rank(rival)) rival = turn;
    }
    const Instant retry = constraints_.next_retry().due;
    if (retry < background.due && !background.under_way && !health_.missed_last())
        background = {Work::background, retry, retry};
    return best;
}

Instant DeviceScheduler::next_due_after(Instant now) const {
    Instant next = never;
    for (const Slot& slot : slots_) {
        if (slot.due > now) next = std::min(next, slot.due);
    }
    return next;
}

Location DeviceScheduler::liveness_read() const {
    if (last_answered_) return *last_answered_;
    std::vector<Location> reads;
    for (const Slot& slot : slots_) reads.insert(reads.end(), slot.job->reads.begin(), slot.job->reads.end());
    return reads[static_cast<std::size_t>(health_.misses() / 2 + 1) % reads.size()];
}

Request DeviceScheduler::next_request(const Turn& turn, Instant now) {
    on_change();
    expects_no_reply_ = false;
    if (turn.verifies) {
        const Location read = verifier_.next_read(slots_.empty() ? std::nullopt : last_answered_);
        expects_no_reply_ = verifier_.expects_no_reply();
        return {.location = read};
    }
    if (!turn.job)
        return {.location = turn.work == Work::background ? constraints_.next_retry().read : liveness_read()};
    Slot& slot = slots_[*turn.job];
    if (!slot.run) {
        slot.run.emplace(graph_, constraints_, *slot.job);
        slot.run->expect_no_reply(slot.unanswered);
        slot.deadline = turn.deadline;
        slot.started_at = slot.committed_at = now;
        slot.run_time = {};
        slot.again = false;
        // Periods count from the first run, which spreads the devices out.
        if (!slot.tried) slot.due = now;
    }
    return slot.run->next_request();
}

}  // namespace multidrop
