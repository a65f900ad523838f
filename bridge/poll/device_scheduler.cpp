#include "poll/device_scheduler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/log.hpp"
#include "plan/timing.hpp"

namespace multidrop {
namespace {

/// A run that takes longer publishes what it has so far.
constexpr Duration longest_unpublished = 1s;

/// Where versions of a device differ in their factory rate, the advice on a time-out says so.
Failure with_other_rates(Failure failure, const Device& device) {
    const Profile& profile = *device.profile;
    if (failure.kind != FailureKind::timeout || profile.other_bauds.empty()) return failure;
    std::vector<int> rates = profile.other_bauds;
    rates.push_back(profile.factory.line.baud);
    std::erase(rates, device.target.line.baud);
    failure.advice = fmt::format("some versions of {} leave the factory at {} baud; {}", profile.name,
                                 fmt::join(rates, " or "), likely_cause(failure));
    return failure;
}

}  // namespace

DeviceScheduler::DeviceScheduler(const Device& device, Transport transport,
                                 std::shared_ptr<const DeviceState> initial, const SegmentPeriods& periods,
                                 const DeviceScheduler* alike, Instant now)
    : graph_(device),
      transport_(transport),
      periods_(periods),
      constraints_(*device.profile),
      health_(device),
      values_(graph_, std::move(initial), [this](const ReadRate& rate) { return lifetime_at(rate); }),
      verifier_(device) {
    follow_plan(alike != nullptr ? alike->plan_ : make_plan(graph_, constraints_, poll_period()), now);
    if (values_.state->online == true) verifier_.take_over(values_.state->fingerprint_problem, now);
    if (verifier_.undecided()) verified_state_ = values_.state.share();
    // With nothing to read there is no way to know, and commands are worth a try.
    if (slots_.empty()) values_.state.edit().online = true;
}

/// A new job keeps the time and the run of the old one that read its points at the same rate.
void DeviceScheduler::follow_plan(std::shared_ptr<const DevicePlan> plan, Instant now) {
    planned_version_ = constraints_.version();
    planned_for_slow_poll_ = poll_period() > device().settings_poll;
    values_.set_plan(plan);
    std::vector<Slot> old_slots = std::exchange(slots_, {});
    slots_.reserve(plan->jobs.size());
    for (const Job& job : plan->jobs) {
        Slot& slot = slots_.emplace_back(Slot{.due = now, .wire_time = job_time(device(), transport_, job)});
        const auto old = std::find_if(old_slots.begin(), old_slots.end(), [&](const Slot& each) {
            const std::vector<PointIndex>& had = each.job->points;
            return each.job->rate == job.rate &&
                   (!job.rate.is_background() ||
                    std::includes(had.begin(), had.end(), job.points.begin(), job.points.end()));
        });
        if (old != old_slots.end()) {
            const Duration planned = slot.wire_time;
            slot = *old;
            if (job.reads != old->job->reads) slot.wire_time = planned;
            if (job.rate.is_background() && job.points != old->job->points) slot.run.reset();
        }
        slot.job = &job;
    }
    plan_ = std::move(plan);
    measure_own_round();
}

void DeviceScheduler::measure_own_round() {
    own_round_ = {};
    for (const Slot& slot : slots_) {
        // Until a job has been timed, each reply may take the whole time-out.
        const Duration wait = device().target.pause + (slot.tried ? Duration{} : device().target.timeout);
        if (!slot.job->rate.is_background())
            own_round_ += slot.wire_time + static_cast<int>(slot.job->reads.size()) * wait;
    }
}

void DeviceScheduler::account(const Request& request, const Outcome& outcome, Instant now) {
    on_change();
    DeviceState& state = values_.state.edit();
    ++state.requests;
    if (!outcome) {
        ++state.failures.at(static_cast<std::size_t>(outcome.error().kind));
        state.last_failure =
            health_.usual_response() ? outcome.error() : with_other_rates(outcome.error(), device());
        state.last_failure_at = now;
    }
    if (outcome && !outcome->acknowledged) return;
    const bool was_offline = health_.offline();
    if (!is_answer(outcome)) {
        if (slots_.empty()) return;
        health_.missed(*state.last_failure, now);
        if (!was_offline && health_.offline()) go_offline();
        if (health_.offline() || !last_answered_) drop_runs();
        return;
    }
    for (Slot& slot : slots_) slot.delayed = slot.delayed || health_.missed_last();
    if (was_offline) read_everything(now);
    if (outcome) state.response_time = outcome->response_time;
    if (request.operation == Operation::read && (outcome || !last_answered_))
        last_answered_ = request.location;
    health_.answered(outcome ? std::optional(outcome->response_time) : std::nullopt);
}

DeviceScheduler::Progress DeviceScheduler::record(const Turn& turn, const Request& request,
                                                  const Outcome& outcome, Duration duration, Instant now) {
    on_change();
    if (turn.verifies) return record_for_verifier(request, outcome, now);
    account(request, outcome, now);
    // Before the read gives any value, since it may show that this is another device.
    verifier_.observe(request.location, outcome, now);
    if (verifier_.undecided() && !verified_state_) verified_state_ = values_.state.share();
    for (std::size_t job = 0; outcome && job < slots_.size(); ++job) {
        if (job != turn.job && slots_[job].run)
            slots_[job].run->observe(request.location, outcome->data, now);
    }
    Progress progress{.publish = !outcome};
    if (turn.job && slots_[*turn.job].run) {
        if (is_answer(outcome)) slots_[*turn.job].run_time += duration;
        progress = record_in_job(slots_[*turn.job], outcome, now);
    } else if (!turn.job && turn.work == Work::background) {
        if (outcome) constraints_.note_answered(request.location, now);
        constraints_.note_retried(request.location, now);
    }
    const bool outdated = planned_version_ != constraints_.version() ||
                          planned_for_slow_poll_ != (poll_period() > device().settings_poll);
    // A run that is finding holes would otherwise cause a new plan for each.
    if (outdated && (!turn.job || !slots_[*turn.job].run))
        follow_plan(make_plan(graph_, constraints_, poll_period()), now);
    if (follow_verifier(now)) progress.publish = true;
    return progress;
}

DeviceScheduler::Progress DeviceScheduler::record_in_job(Slot& slot, const Outcome& outcome, Instant now) {
    ReadRun& run = *slot.run;
    const Location read = run.next_request().location;
    if (run.record(outcome, now)) {
        log::warning("{}: {} was {}", device().name, describe(read, graph_.profile().stride(read.table)),
                     explain(outcome.error()));
    }
    if (!run.finished() && now < slot.committed_at + longest_unpublished && is_answer(outcome)) return {};
    slot.committed_at = now;
    const std::vector<PointIndex> outdated =
        values_.commit(run.log(), run.points(), DeviceValues::Reader::poll);
    if (run.log().latest() != nullptr) values_.state.edit().online = true;
    const Progress progress = run.finished() ? finish(slot, now) : Progress{.publish = true};
    read_soon(outdated, now);
    return progress;
}

DeviceScheduler::Progress DeviceScheduler::finish(Slot& slot, Instant now) {
    const ReadRun& run = *slot.run;
    DeviceState& state = values_.state.edit();
    if (&slot == &slots_.front() && !slot.delayed && !run.log().any_failed()) {
        poll_delay_ = std::max(now - slot.due, poll_delay_ * 7 / 8);
    }
    Progress progress{.publish = true, .overrun = schedule_next(slot, now)};
    const ReadLog::Entry* last = run.log().latest();
    const auto is_good = [&](const Reading& reading) { return reading.good(now); };
    if (last == nullptr && !health_.missed_last() &&
        std::none_of(state.readings.begin(), state.readings.end(), is_good)) {
        state.online = false;
    }
    if (last != nullptr && &slot == &slots_.front()) {
        ++state.polls;
        state.polled_at = last->wall_time;
        state.missed.clear();
        for (const PointIndex index : run.points()) {
            if (state.readings[index].read_at < slot.started_at) state.missed.push_back(index);
        }
        progress.polled = true;
    }
    slot.tried = true;
    if (planned_version_ == constraints_.version()) {
        slot.wire_time = run.log().any_failed() ? std::max(slot.wire_time, slot.run_time) : slot.run_time;
        measure_own_round();
    }
    // If nothing at all was answered, the device is at fault and not the reads.
    slot.got_data = last != nullptr;
    slot.unanswered = last != nullptr ? run.unanswered() : std::vector<Location>{};
    slot.run.reset();
    return progress;
}

/// Returns whether the job is a whole period behind.
bool DeviceScheduler::schedule_next(Slot& slot, Instant now) const {
    const ReadRun& run = *slot.run;
    const bool failed = run.log().any_failed() && !run.complete();
    bool behind = false;
    if (slot.job->rate.kind == ReadRate::Kind::once) {
        const auto is_known = [&](PointIndex index) {
            return run.log().find(index) != nullptr &&
                   values_.state->readings[index].read_at >= slot.started_at;
        };
        slot.due = std::all_of(run.points().begin(), run.points().end(), is_known)
                       ? never
                       : now + device().settings_poll;
    } else {
        const Duration period = slot.job->rate.period_at(poll_period());
        behind = slot.due + period < now;
        // The poll also runs ahead of its time, as the retry after any other read.
        if (slot.due <= now) slot.due = behind ? now : slot.due + period;
        behind = behind && period > 0s && !slot.job->rate.is_background();
    }
    if (slot.again) slot.due = std::min(slot.due, now);
    // A job with a long period is tried again sooner: after 1 s, 4 s, 16 s and so on.
    constexpr int most_doublings = 16;
    if (!run.complete())
        slot.due = std::min(slot.due, now + (1 << std::min(2 * slot.failed_runs, most_doublings)) * 1s);
    slot.failed_runs = run.complete() ? 0 : std::min(slot.failed_runs + 1, most_doublings);
    return !std::exchange(slot.delayed, false) && behind && !failed && !health_.missed_last();
}

void DeviceScheduler::commit(const ReadRun& run, Instant now) {
    if (verifier_.blocked()) return;
    read_soon(values_.commit(run.log(), run.points(), DeviceValues::Reader::command), now);
}

void DeviceScheduler::read_soon(const std::vector<PointIndex>& points, Instant now) {
    for (Slot& slot : slots_) {
        if (!share_a_point(points, slot.job->points)) continue;
        on_change();
        slot.again = true;
        if (!slot.run) slot.due = std::min(slot.due, now);
    }
}

void DeviceScheduler::cut_off(const Failure& failure, Instant now) {
    on_change();
    values_.state.edit().last_failure = failure;
    values_.state.edit().last_failure_at = now;
    if (slots_.empty()) return;
    health_.cut_off();
    go_offline();
    drop_runs();
}

void DeviceScheduler::probe_now() {
    on_change();
    health_.probe_now();
}

/// It may be another device now, so facts are read again too.
void DeviceScheduler::read_everything(Instant now) {
    for (Slot& slot : slots_) {
        slot.due = now;
        slot.tried = false;
    }
}

void DeviceScheduler::drop_runs() {
    last_answered_.reset();
    for (Slot& slot : slots_) {
        slot.run.reset();
        slot.unanswered.clear();
    }
}

bool DeviceScheduler::relies_on(const std::vector<PointIndex>& points) const {
    for (const Slot& slot : slots_) {
        for (const PointIndex index : points) {
            if (!slot.run) continue;
            const bool is_in_parts = !graph_.point(index).higher_words.empty();
            if (share_a_point(graph_[index].dependents, slot.run->points()) ||
                (is_in_parts && share_a_point({index}, slot.run->points())))
                return true;
        }
    }
    return false;
}

bool DeviceScheduler::settled() const {
    return health_.offline() || verifier_.blocked() ||
           (!verifier_.undecided() && std::ranges::all_of(slots_, &Slot::tried));
}

bool DeviceScheduler::follows_segment() const {
    return !slots_.empty() && slots_.front().job->rate.kind == ReadRate::Kind::poll && !device().poll;
}

Duration DeviceScheduler::settings_time() const {
    Duration time{};
    for (const Slot& slot : slots_) {
        if (slot.job->rate.kind != ReadRate::Kind::setting) continue;
        time += slot.wire_time + static_cast<int>(slot.job->reads.size()) * device().target.pause;
    }
    return time;
}

/// A value outlives two missed turns and the retries in which its device would be found offline.
Duration DeviceScheduler::lifetime_at(const ReadRate& rate) const {
    if (rate.kind == ReadRate::Kind::once) return Duration::max();
    const Duration round = std::max({periods_.longest_cycle, own_round_, poll_delay_}) +
                           (rate.is_background() ? periods_.settings_round : Duration{});
    return 3 * std::max(rate.period_at(poll_period()), round) +
           3 * device().offline_after * device().target.timeout + 2s;
}

}  // namespace multidrop
