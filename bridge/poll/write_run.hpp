#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "plan/write_plan.hpp"
#include "poll/device_scheduler.hpp"

namespace multidrop {

/// One command, one request at a time: read afresh, check, write, read back. If a write of several parts
/// fails on the way, it puts back what was written. No I/O.
class WriteRun {
public:
    enum class Mode : std::uint8_t {
        write,
        dry_run,
        repeat,  ///< A keep-alive. It is read back only after a lost reply.
    };

    /// The device must outlive it.
    WriteRun(DeviceScheduler& device, std::vector<Change> changes, Mode mode);
    /// For a plan that has been broadcast: it starts with the read-back.
    WriteRun(DeviceScheduler& device, WritePlan sent);

    /// Why it must fail by what is already known, so that a bad command costs no wire time.
    std::optional<Refusal> precheck() const;
    /// The polled points that it may change.
    const std::vector<PointIndex>& affected() const { return affected_; }
    const std::vector<Change>& changes() const { return changes_; }

    /// Whether one of the two writes something that the other writes, keeps or is checked against.
    bool interferes_with(const WriteRun& other) const;
    bool sets_same_points(const WriteRun& other) const;
    /// The device may be about to show an earlier write, so what it shows now is no reason to skip this one.
    void never_skip() { may_skip_ = false; }

    /// It may have a result at once.
    void start(Instant now);
    Instant not_before() const { return not_before_; }
    Request next_request() const;
    void record(const Outcome& outcome, Instant now);
    /// Adds to the answer of a command that has succeeded.
    void add_note(const std::string& note);
    void fail(Refusal refusal) { result_ = tl::unexpected(std::move(refusal)); }
    /// Ends it, with an answer that says how far it got.
    void give_up(Refusal::Reason reason, const std::string& why);

    /// Nothing while it goes on.
    const std::optional<CommandResult>& result() const { return result_; }
    /// Once it has been checked against a fresh read.
    const std::optional<WritePlan>& plan() const { return plan_; }

    bool started() const { return stage_ != Stage::waiting; }
    /// Nothing has been sent, and it is not about to be.
    bool can_be_replaced() const { return !started() || (stage_ == Stage::prepare && failure_); }
    /// Polls of the device must wait: they could see half a value, or make the fresh read old.
    bool holds_device() const {
        return started() && !waits_for_device() && (stage_ != Stage::verify || plan_->has_several_parts());
    }
    /// It has been sent to a device that may take long to show it. Other commands may go ahead meanwhile.
    bool waits_for_device() const { return stage_ == Stage::verify && waiting_long_; }
    bool sent_a_value() const;
    /// The next request should follow the last with nothing between.
    bool urgent() const;
    bool may_be_partly_written() const { return !result_ && sent_a_value() && plan_->has_several_parts(); }
    /// Whether it is sending several parts, or its next request may be the first of several.
    bool may_write_in_parts() const;

private:
    enum class Stage : std::uint8_t {
        waiting,
        prepare,  ///< Reads what the check needs.
        send,
        check_frame,  ///< A reply was lost: reads whether that frame took effect before it sends the next.
        verify,       ///< Reads back what has been sent. It also comes before a frame that cannot be undone.
        restore,
        verify_restored,
    };

    // In write_run.cpp: the way to success.
    void enter(Stage stage, Instant now);
    void begin_read(Instant now);
    void read_again(Instant now);
    void read_later(Instant now);
    void record_read(const Outcome& outcome, Instant now);
    void evaluate(const ReadRun& run, Instant now);
    void prepared(const ReadRun& run, Instant now);
    void record_frame(const Outcome& outcome, Instant now);
    void next_frame(Instant now);
    void verify(const ReadLog& log, Instant now);
    void succeed(Instant now);
    void take_value(const ReadLog& log);
    Duration read_back_time() const;
    std::span<const WriteFrame> sent_frames() const { return std::span(plan_->frames).first(sent_); }
    /// The points of these frames that can be read back.
    std::vector<PointIndex> readable_points(std::span<const WriteFrame> frames) const;
    /// Those that the present stage reads back.
    std::vector<PointIndex> points_to_verify() const;

    // In write_run_failures.cpp.
    void frame_not_taken(const Failure& failure, Instant now);
    void frame_reply_lost(const Failure& failure, Instant now);
    void fail_unconfirmed();
    void check_frame(const ReadLog& log, Instant now);
    void not_shown(const ReadLog& log, const std::vector<PointIndex>& wrong, Instant now);
    void undo(const std::vector<PointIndex>& points, const RegisterSnapshot& seen, Instant now);
    void verify_restored(const ReadLog& log, Instant now);

    DeviceScheduler* device_;
    std::vector<Change> changes_;
    Mode mode_ = Mode::write;
    std::vector<PointIndex> affected_;
    bool may_skip_ = true;

    Stage stage_ = Stage::waiting;
    std::optional<ReadRun> read_;
    std::optional<WritePlan> plan_;
    std::size_t sent_ = 0;      ///< Frames of the plan that have been sent.
    std::size_t verified_ = 0;  ///< Of those, the ones that need no further read-back.
    bool acknowledged_ = true;
    bool read_stored_copies_ = false;
    bool waiting_long_ = false;
    std::optional<Value> value_;          ///< Of the command's last point, as read back.
    std::optional<Failure> failure_;      ///< Why the last try failed.
    std::optional<Failure> unconfirmed_;  ///< A reply was lost to a frame that cannot be read back.

    Refusal cause_;                     ///< Why it is putting things back.
    std::vector<PointIndex> put_back_;  ///< The points for which it has tried that.
    std::vector<Request> restores_;
    std::size_t restored_ = 0;
    int restore_rounds_ = 0;

    Instant not_before_;
    Instant deadline_;  ///< A try that fails after this is the last.
    Instant shown_by_;  ///< Until then, a read-back that differs may only mean that the device is slow.
    std::optional<CommandResult> result_;
};

}  // namespace multidrop
