#include "poll/write_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "model/locations.hpp"
#include "plan/read_back.hpp"

namespace multidrop {
namespace {

using Reason = Refusal::Reason;

constexpr Duration read_back_interval = 200ms;
constexpr Duration longest_read_back_interval = 2s;
/// A half-written value is worth a longer wait for a device that has stopped answering.
constexpr Duration extra_time_to_mend = 15s;

/// Enough for two lost replies and the wait that follows each.
Duration time_allowed(const Target& target, std::size_t requests) {
    const auto more = static_cast<int>(std::max<std::size_t>(requests, 1) - 1);
    return 1s + 7 * target.timeout + wire_time(target.line, 200) + more * (target.timeout + target.pause);
}

std::vector<PointIndex> changed_by_all(const DeviceGraph& graph, const std::vector<PointIndex>& written) {
    std::vector<PointIndex> points;
    for (const PointIndex index : written) {
        const std::vector<PointIndex> more = graph.changed_by(index);
        points.insert(points.end(), more.begin(), more.end());
    }
    sort_unique(points);
    return points;
}

/// What a write may change, apart from what its read-back has shown.
std::vector<PointIndex> others_changed_by(const DeviceGraph& graph, PointIndex written) {
    std::vector<PointIndex> points = graph.changed_by(written);
    if (!can_read_back(graph.point(written))) return points;
    for (const PointIndex shown : graph.polled_with(written)) std::erase(points, shown);
    return points;
}

/// The points whose data a command sends: its own, and those that it reads and sends back.
std::vector<PointIndex> points_sent(const DeviceGraph& graph, const std::vector<Change>& changes) {
    std::vector<PointIndex> points;
    std::vector<Location> locations = blocks_to_write(graph.profile(), changes);
    for (const Change& change : changes) {
        points.insert(points.end(), change.points.begin(), change.points.end());
        for (const Location& location : write_locations_of(graph.point(change.points.front())))
            locations.push_back(location);
    }
    for (const Location& location : locations) {
        const std::vector<PointIndex> more = graph.polled_at(location);
        points.insert(points.end(), more.begin(), more.end());
    }
    return points;
}

/// The points that must not be written before a command is done: those that it is checked against, those that
/// it changes too, and the actions that put it into effect.
std::vector<PointIndex> points_relied_on(const DeviceGraph& graph, const std::vector<Change>& changes) {
    std::vector<PointIndex> points = needed_to_check(graph, changes);
    for (const Change& change : changes) {
        for (const PointIndex index : change.points) {
            const WriteRules& rules = graph.point(index).write;
            points.insert(points.end(), rules.refresh.begin(), rules.refresh.end());
            if (rules.takes_effect_after) points.push_back(*rules.takes_effect_after);
        }
    }
    return points;
}

}  // namespace

WriteRun::WriteRun(DeviceScheduler& device, std::vector<Change> changes, Mode mode)
    : device_(&device), changes_(std::move(changes)), mode_(mode) {
    std::vector<PointIndex> written;
    for (const Change& change : changes_)
        written.insert(written.end(), change.points.begin(), change.points.end());
    affected_ = changed_by_all(device.graph(), written);
}

WriteRun::WriteRun(DeviceScheduler& device, WritePlan sent)
    : device_(&device),
      affected_(changed_by_all(device.graph(), sent.points)),
      plan_(std::move(sent)),
      sent_(plan_->frames.size()),
      read_stored_copies_(true) {}

bool WriteRun::interferes_with(const WriteRun& other) const {
    const DeviceGraph& graph = device_->graph();
    const std::vector<PointIndex> ours = points_sent(graph, changes_);
    const std::vector<PointIndex> theirs = points_sent(graph, other.changes_);
    return share_a_point(ours, theirs) || share_a_point(ours, points_relied_on(graph, other.changes_)) ||
           share_a_point(theirs, points_relied_on(graph, changes_));
}

bool WriteRun::sets_same_points(const WriteRun& other) const {
    return std::ranges::equal(changes_, other.changes_, {}, &Change::points, &Change::points);
}

std::optional<Refusal> WriteRun::precheck() const {
    if (plan_) return std::nullopt;
    const DeviceGraph& graph = device_->graph();
    // An exponent may change at any moment, so only a fresh read can refuse a value that depends on one.
    const auto is_scaled = [&](const Change& change) {
        return has_live_scale(graph.point(change.points.front()));
    };
    if (std::any_of(changes_.begin(), changes_.end(), is_scaled)) return std::nullopt;
    RegisterSnapshot known(graph.profile());
    const DataSource source = device_->values().source();
    for (const PointIndex index : needed_to_check(graph, changes_)) {
        if (const auto data = source(index)) known.put(graph.point(index), *data);
        for (const PointIndex input : graph[index].inputs) {
            if (const auto data = source(input)) known.put(graph.point(input), *data);
        }
    }
    const auto plan = plan_write(graph, changes_, known);
    if (plan || plan.error().reason == Reason::unreachable) return std::nullopt;
    return plan.error();
}

void WriteRun::start(Instant now) {
    if (auto refusal = precheck()) return fail(std::move(*refusal));
    enter(plan_ ? Stage::verify : Stage::prepare, now);
}

void WriteRun::enter(Stage stage, Instant now) {
    stage_ = stage;
    read_.reset();
    waiting_long_ = false;
    shown_by_ = now + (stage == Stage::verify ? read_back_time() : WriteRules{}.read_back_time);
    deadline_ = now + time_allowed(device_->device().target, 1);
    if (stage != Stage::send && stage != Stage::restore) begin_read(now);
}

Duration WriteRun::read_back_time() const {
    Duration longest{};
    for (const PointIndex index : points_to_verify())
        longest = std::max(longest, device_->graph().point(index).write.read_back_time);
    return mode_ == Mode::repeat ? std::min(longest, WriteRules{}.read_back_time) : longest;
}

bool WriteRun::sent_a_value() const {
    return plan_ && !std::all_of(sent_frames().begin(), sent_frames().end(),
                                 [](const WriteFrame& frame) { return frame.is_unlock(); });
}

std::vector<PointIndex> WriteRun::readable_points(std::span<const WriteFrame> frames) const {
    const DeviceGraph& graph = device_->graph();
    std::set<Location> written;
    for (const WriteFrame& frame : frames) {
        for (const WritePart& part : frame.parts) written.insert(graph.source(part.point));
    }
    std::vector<PointIndex> points = plan_->points;
    std::erase_if(points, [&](PointIndex index) {
        return !can_read_back(graph.point(index)) || written.count(graph.source(index)) == 0;
    });
    return points;
}

std::vector<PointIndex> WriteRun::points_to_verify() const {
    return readable_points(sent_frames().subspan(stage_ == Stage::verify_restored ? 0 : verified_));
}

void WriteRun::begin_read(Instant now) {
    const DeviceGraph& graph = device_->graph();
    const bool preparing = stage_ == Stage::prepare;
    std::vector<PointIndex> points = preparing ? needed_to_write(graph, changes_) : points_to_verify();
    std::vector<Location> other_reads =
        preparing ? blocks_to_write(graph.profile(), changes_) : std::vector<Location>{};
    for (std::size_t at = 0, own = points.size(); at < own; ++at) {
        const PointIndex index = points[at];
        const bool is_written =
            !preparing || std::any_of(changes_.begin(), changes_.end(),
                                      [&](const Change& change) { return change.points.front() == index; });
        const auto copy = stored_copy(graph.point(index));
        if (copy && is_written && (preparing || read_stored_copies_)) other_reads.push_back(*copy);
        // Points that share a location show the change too.
        for (const PointIndex sharer : preparing ? std::vector<PointIndex>{} : graph.polled_with(index))
            points.push_back(sharer);
    }
    sort_unique(points);
    Job job = plan_job(graph, device_->constraints(), std::move(points));
    for (const Location& read : other_reads) {
        if (std::count(job.reads.begin(), job.reads.end(), read) == 0) job.reads.push_back(read);
    }
    if (!read_) deadline_ = now + time_allowed(device_->device().target, job.reads.size());
    read_.emplace(graph, device_->constraints(), job);
    if (read_->finished()) evaluate(ReadRun(*read_), now);
}

Request WriteRun::next_request() const {
    if (stage_ == Stage::send) return plan_->frames[sent_].request;
    return stage_ == Stage::restore ? restores_[restored_] : read_->next_request();
}

bool WriteRun::may_write_in_parts() const {
    if (plan_) return plan_->has_several_parts();
    // What cannot be read back is not read first either, so its first frame may be its first request.
    return !started() && may_have_several_parts(device_->graph().profile(), changes_);
}

bool WriteRun::urgent() const {
    if (stage_ != Stage::send) return stage_ == Stage::restore || (stage_ == Stage::check_frame && failure_);
    if (sent_ == 0 || plan_->frames[sent_ - 1].is_unlock()) return true;
    const WriteFrame& next = plan_->frames[sent_];
    return !next.is_unlock() && next.parts.front().point == plan_->frames[sent_ - 1].parts.front().point;
}

void WriteRun::record(const Outcome& outcome, Instant now) {
    if (!outcome) failure_ = outcome.error();
    if (stage_ == Stage::send) return record_frame(outcome, now);
    if (stage_ != Stage::restore) return record_read(outcome, now);
    // Whatever the replies say, the read that follows decides.
    if (++restored_ == restores_.size()) enter(Stage::verify_restored, now);
}

void WriteRun::read_later(Instant now) {
    // A slow device is asked about 30 times in all, so that waiting for it costs the others little.
    not_before_ = now + (waits_for_device() ? std::clamp(read_back_time() / 30, read_back_interval,
                                                         longest_read_back_interval)
                                            : read_back_interval);
    begin_read(now);
}

/// After reads that failed: starts them afresh in a moment, unless time is up.
void WriteRun::read_again(Instant now) {
    if (now <= std::max(deadline_, waits_for_device() ? shown_by_ : deadline_) +
                   (may_be_partly_written() ? extra_time_to_mend : 0s))
        return read_later(now);
    give_up(Reason::unreachable, failure_ ? describe(*failure_) : "its unit or mode keeps changing");
}

void WriteRun::record_read(const Outcome& outcome, Instant now) {
    read_->record(outcome, now);
    if (read_->log().any_failed()) return read_again(now);
    if (!read_->finished()) return;
    if (!read_->complete()) {
        failure_.reset();
        return read_again(now);
    }
    // A copy, since the stage that follows replaces `read_`.
    const ReadRun run = *read_;
    const std::size_t verified = verified_;
    const bool preparing = stage_ == Stage::prepare;
    evaluate(run, now);
    // Do not publish a partly written value that may still be put back.
    if (preparing || verified_ > verified || !may_be_partly_written()) device_->commit(run, now);
}

void WriteRun::evaluate(const ReadRun& run, Instant now) {
    switch (stage_) {
        case Stage::prepare: return prepared(run, now);
        case Stage::check_frame: return check_frame(run.log(), now);
        case Stage::verify_restored: return verify_restored(run.log(), now);
        default: return verify(run.log(), now);
    }
}

void WriteRun::prepared(const ReadRun& run, Instant now) {
    const DeviceGraph& graph = device_->graph();
    auto before = consistent_snapshot(graph, run.log(), run.points());
    if (!before) return read_again(now);
    for (const PointIndex index : run.points()) {
        const auto copy = stored_copy(graph.point(index));
        if (const ReadLog::Entry* entry = copy ? run.log().latest(*copy) : nullptr)
            before->put(*copy, entry->data);
    }
    for (const Location& block : blocks_to_write(graph.profile(), changes_)) {
        if (const ReadLog::Entry* entry = run.log().latest(block))
            before->put(block, slice(graph.profile(), entry->location, entry->data, block));
    }
    auto plan =
        plan_write(graph, changes_, *before, {.join = device_->joined_writes.allowed(), .skip = may_skip_});
    if (!plan && plan.error().reason == Reason::unreachable && failure_ && is_device_refusal(*failure_)) {
        return give_up(Reason::unreachable, describe(*failure_));
    }
    if (!plan) return fail(std::move(plan.error()));
    plan_ = std::move(*plan);
    failure_.reset();
    if (graph.point(plan_->points.back()).write.skip_unchanged) take_value(run.log());
    if (plan_->frames.empty()) {
        result_ =
            Written{.value = value_, .note = "the device holds this value already, so nothing was written"};
    } else if (mode_ == Mode::dry_run) {
        result_ = Written{};
    } else {
        enter(Stage::send, now);
    }
}

void WriteRun::record_frame(const Outcome& outcome, Instant now) {
    const WriteFrame& frame = plan_->frames[sent_];
    if (!outcome) {
        constexpr std::uint8_t still_working = 0x05;
        const Failure& failure = outcome.error();
        device_->read_soon(affected_, now);
        const bool not_taken = frame.is_unlock() || failure.kind == FailureKind::line_busy ||
                               (is_device_refusal(failure) && failure.code != still_working);
        return not_taken ? frame_not_taken(failure, now) : frame_reply_lost(failure, now);
    }
    if (frame.request.operation == Operation::write_multiple) device_->joined_writes.note_taken();
    acknowledged_ = outcome->acknowledged;
    // With no acknowledgement, only a read shows that the stored copy was written.
    read_stored_copies_ = read_stored_copies_ || !acknowledged_;
    ++sent_;
    next_frame(now);
}

void WriteRun::next_frame(Instant now) {
    const auto is_value = [](const WriteFrame& frame) { return !frame.is_unlock(); };
    const auto next = std::find_if(plan_->frames.begin() + static_cast<std::ptrdiff_t>(sent_),
                                   plan_->frames.end(), is_value);
    if (mode_ == Mode::repeat && next == plan_->frames.end() && !failure_) {
        result_ = Written{};
        return;
    }
    // An action must not run on settings that were not taken, and a new address ends all reading.
    const bool verifies =
        next == plan_->frames.end() || (!next->can_be_read_back() && !points_to_verify().empty());
    enter(verifies ? Stage::verify : Stage::send, now);
}

void WriteRun::verify(const ReadLog& log, Instant now) {
    const DeviceGraph& graph = device_->graph();
    const std::vector<PointIndex> points = points_to_verify();
    std::vector<PointIndex> wrong = points;
    std::erase_if(wrong, [&](PointIndex index) { return shows_write(graph, *plan_, log, index); });
    if (!wrong.empty()) return not_shown(log, wrong, now);
    for (const PointIndex index : points) {
        device_->note_written(index);
        if (index == plan_->points.back()) take_value(log);
    }
    verified_ = sent_;
    sent_ < plan_->frames.size() ? enter(Stage::send, now) : succeed(now);
}

void WriteRun::add_note(const std::string& note) {
    if (!result_ || !*result_ || note.empty()) return;
    std::string& notes = (*result_)->note;
    notes += notes.empty() ? note : "; " + note;
}

void WriteRun::take_value(const ReadLog& log) {
    const DeviceGraph& graph = device_->graph();
    const PointIndex index = plan_->points.back();
    value_.reset();
    if (!shows_write(graph, *plan_, log, index)) return;
    const auto value = decode(graph.profile(), index, log.source_at(*log.find(index)), graph.device().units);
    if (value) value_ = *value;
}

void WriteRun::succeed(Instant now) {
    const DeviceGraph& graph = device_->graph();
    Written written{.value = value_};
    for (const PointIndex index : plan_->points) {
        const Point& point = graph.point(index);
        const std::vector<PointIndex> unread = can_read_back(point) && !point.write.target
                                                   ? point.write.refresh
                                                   : others_changed_by(graph, index);
        device_->read_soon(unread, now);
        for (const PointIndex changed : unread) device_->note_written(changed);
        if (const auto action = point.write.takes_effect_after) {
            written.reset_pending = true;
            written.note = fmt::format("stored, with a reset pending: it takes effect after the action '{}'",
                                       graph.point(*action).name);
        }
    }
    if (unconfirmed_) return fail_unconfirmed();
    if (!acknowledged_ && !can_read_back(graph.point(plan_->points.back())) && written.note.empty()) {
        written.note = "sent; the device does not acknowledge writes";
    }
    result_ = std::move(written);
}

}  // namespace multidrop
