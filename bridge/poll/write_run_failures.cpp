#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "plan/read_back.hpp"
#include "poll/write_run.hpp"

/// What a WriteRun does when a frame is refused, lost or not taken.
namespace multidrop {

void WriteRun::frame_not_taken(const Failure& failure, Instant now) {
    const Profile& profile = device_->graph().profile();
    const WriteFrame& frame = plan_->frames[sent_];
    const bool refused = is_device_refusal(failure);
    if (refused && !is_busy(failure) && frame.parts.size() > 1 && !frame.whole_block &&
        profile.write_function == WriteFunction::automatic) {
        constexpr std::uint8_t illegal_function = 0x01;
        if (failure.code == illegal_function) {
            device_->joined_writes.note_unknown_function();
            return plan_->separate_values(profile, sent_);
        }
        device_->joined_writes.note_failed();
    }
    cause_ =
        refused
            ? Refusal{Refusal::Reason::rejected,
                      fmt::format("the {} was {}", frame.is_unlock() ? "unlock" : "write", describe(failure)),
                      failure.code}
            : Refusal{Refusal::Reason::unreachable, describe(failure)};
    const bool nothing_changed =
        !sent_a_value() && (frame.is_unlock() || !refused || !plan_->has_several_parts());
    if (nothing_changed) {
        if (!refused) cause_.message += "; the value was not written";
        return fail(cause_);
    }
    // What was acknowledged is put back at once. A read then shows whether the refused frame left a trace.
    std::vector<PointIndex> acknowledged;
    for (const WriteFrame& earlier : sent_frames()) {
        for (const WritePart& part : earlier.parts) {
            if (part.old_data && *part.old_data != part.request.data) acknowledged.push_back(part.point);
        }
    }
    const auto is_final = [](const WriteFrame& earlier) {
        return !earlier.is_unlock() && !earlier.parts.front().old_data;
    };
    if (std::any_of(sent_frames().begin(), sent_frames().end(), is_final))
        cause_.message += "; a part that cannot be put back had been sent";
    ++sent_;
    undo(acknowledged, RegisterSnapshot(profile), now);
}

void WriteRun::frame_reply_lost(const Failure& failure, Instant now) {
    const WriteFrame& frame = plan_->frames[sent_++];
    read_stored_copies_ = true;
    if (frame.can_be_read_back())
        return enter(sent_ < plan_->frames.size() ? Stage::check_frame : Stage::verify, now);
    unconfirmed_ = failure;
    // After a lost reply, send the rest of a value, but never the rest of an action.
    if (device_->graph().point(frame.parts.front().point).role != Role::action) return next_frame(now);
    fail_unconfirmed();
}

void WriteRun::fail_unconfirmed() {
    fail({Refusal::Reason::unreachable,
          describe(*unconfirmed_) + "; it may have been carried out, and is not sent again"});
}

void WriteRun::check_frame(const ReadLog& log, Instant now) {
    const Profile& profile = device_->graph().profile();
    const std::vector<PointIndex> wrong =
        points_with(profile, sent_frames().last(1), latest_snapshot(profile, log),
                    {PartState::old_data, PartState::other_data});
    wrong.empty() ? next_frame(now) : not_shown(log, wrong, now);
}

void WriteRun::not_shown(const ReadLog& log, const std::vector<PointIndex>& wrong, Instant now) {
    const DeviceGraph& graph = device_->graph();
    waiting_long_ = stage_ == Stage::verify && read_back_time() > WriteRules{}.read_back_time;
    if (!std::exchange(read_stored_copies_, true) || now < shown_by_) return read_later(now);
    if (std::any_of(wrong.begin(), wrong.end(), [&](PointIndex index) { return log.refused(index); })) {
        return give_up(Refusal::Reason::unreachable,
                       describe(failure_.value_or(Failure{FailureKind::exception})));
    }
    const RegisterSnapshot seen = latest_snapshot(graph.profile(), log);
    std::vector<PointIndex> changed =
        points_with(graph.profile(), sent_frames(), seen, {PartState::new_data, PartState::other_data});
    // What an action has already used stays as it is.
    if (plan_->has_several_parts() && verified_ == 0 && !changed.empty()) {
        cause_ = {Refusal::Reason::rejected, "the device took only a part of it"};
        return undo(changed, seen, now);
    }
    // Some devices do not reply to a function that they lack.
    if (sent_frames().back().parts.size() > 1 && !sent_frames().back().whole_block && failure_ &&
        failure_->kind == FailureKind::timeout)
        device_->joined_writes.note_failed();
    fail({Refusal::Reason::rejected,
          "the device did not take it: " + describe_values(graph, log, wrong, "reads back as")});
}

void WriteRun::undo(const std::vector<PointIndex>& points, const RegisterSnapshot& seen, Instant now) {
    read_stored_copies_ = true;
    restores_ = undo_requests(device_->graph(), *plan_, points, seen);
    restored_ = 0;
    ++restore_rounds_;
    put_back_.insert(put_back_.end(), points.begin(), points.end());
    sort_unique(put_back_);
    enter(restores_.empty() ? Stage::verify_restored : Stage::restore, now);
}

void WriteRun::verify_restored(const ReadLog& log, Instant now) {
    constexpr int most_rounds_of_undo = 4;
    const DeviceGraph& graph = device_->graph();
    const RegisterSnapshot seen = latest_snapshot(graph.profile(), log);
    const std::vector<PointIndex> still_new =
        points_with(graph.profile(), sent_frames(), seen, {PartState::new_data});
    const bool all_old = still_new.empty() &&
                         points_with(graph.profile(), plan_->frames, seen, {PartState::other_data}).empty();
    const bool all_tried =
        std::includes(put_back_.begin(), put_back_.end(), still_new.begin(), still_new.end());
    if (!all_old && all_tried && !put_back_.empty() && now < shown_by_) return read_later(now);
    if (!still_new.empty() && restore_rounds_ < most_rounds_of_undo) return undo(still_new, seen, now);

    Refusal refusal = cause_;
    if (!put_back_.empty())
        refusal.message +=
            all_old ? "; what was written has been put back" : "; what was written could not be put back";
    const std::string values =
        describe_values(graph, log, points_to_verify(), all_old ? "holds" : "now holds");
    if (!values.empty()) refusal.message += ": " + values;
    fail(std::move(refusal));
}

void WriteRun::give_up(Refusal::Reason reason, const std::string& why) {
    if (!sent_a_value()) {
        const bool reading = stage_ == Stage::prepare && reason != Refusal::Reason::busy;
        return fail(
            {reason, reading ? "nothing was written, as the device could not be read first: " + why : why});
    }
    fail(
        {reason,
         plan_->has_several_parts()
             ? "the write could not be finished or read back, so the device may hold a mix of old and new: " +
                   why
             : "the write was sent but could not be read back: " + why});
}

}  // namespace multidrop
