#pragma once

#include <array>
#include <optional>
#include <vector>

#include "poll/device_health.hpp"
#include "poll/device_values.hpp"
#include "poll/joined_writes.hpp"
#include "poll/read_run.hpp"
#include "poll/verifier.hpp"

namespace multidrop {

/// The segment's current cycle times.
struct SegmentPeriods {
    Duration period{};          ///< The segment's.
    Duration longest_cycle{};   ///< What one poll of every device may take.
    Duration settings_round{};  ///< What reading every setting may take on a busy bus.

    bool operator==(const SegmentPeriods&) const = default;
};

/// One device on a segment: its jobs, when each is due, and what has come of them. It does no I/O.
class DeviceScheduler {
public:
    enum class Work : std::uint8_t { poll, background, probe };

    /// The next request that this device needs.
    struct Turn {
        Work work = Work::poll;
        Instant due = never;
        Instant deadline = never;  ///< Among turns that are due, the earliest deadline goes first.
        bool under_way = false;
        /// Nothing for a lone read that tests whether the device is there, or whether a refusal has passed.
        std::optional<std::size_t> job;
        /// It is between two reads of a selector, which should be close together.
        bool between_input_reads = false;
        bool verifies = false;  ///< A read for the fingerprint.

        bool is_late(Instant now) const { return deadline <= now; }
    };
    /// One for each kind of work.
    using Turns = std::array<Turn, 3>;

    struct Progress {
        bool publish = false;
        bool polled = false;  ///< Its poll is complete.
        bool overrun = false;
    };

    /// The device and the periods must outlive it. `alike` is a new scheduler whose plan it can share, or
    /// null.
    DeviceScheduler(const Device& device, Transport transport, std::shared_ptr<const DeviceState> initial,
                    const SegmentPeriods& periods, const DeviceScheduler* alike, Instant now);
    DeviceScheduler(const DeviceScheduler&) = delete;
    DeviceScheduler& operator=(const DeviceScheduler&) = delete;

    const Device& device() const { return graph_.device(); }
    const DeviceGraph& graph() const { return graph_; }
    /// For a command's reads, each of which must go through account() too.
    ReadConstraints& constraints() { return constraints_; }
    const DeviceHealth& health() const { return health_; }
    const DeviceValues& values() const { return values_; }

    const Verifier& verifier() const { return verifier_; }
    /// What the outputs may see: nothing that was read while the verifier is undecided.
    std::shared_ptr<const DeviceState> visible_state();
    /// For a verifier that needs them.
    void take_profiles(const KnownProfiles& known, Instant now);
    /// Whether the last next_request() is one that a healthy device may ignore.
    bool expects_no_reply() const { return expects_no_reply_; }

    Turns turns(Instant now) const;
    /// Until this time, turns() changes only with the segment's periods, or with a call to `on_change`.
    Instant next_due_after(Instant now) const;
    /// Starts the turn's job, unless it is under way, and gives the read to make.
    Request next_request(const Turn& turn, Instant now);
    /// Takes the outcome of next_request(), which had the wire for `duration`.
    Progress record(const Turn& turn, const Request& request, const Outcome& outcome, Duration duration,
                    Instant now);

    /// Counts any exchange with the device.
    void account(const Request& request, const Outcome& outcome, Instant now);
    /// Takes in reads that a command has made.
    void commit(const ReadRun& run, Instant now);
    void note_written(PointIndex index) { values_.note_written(index); }
    void set_kept_alive(std::vector<KeptAlive> writes) {
        values_.state.edit().kept_alive = std::move(writes);
    }
    void read_soon(const std::vector<PointIndex>& points, Instant now);
    void cut_off(const Failure& failure, Instant now);
    void probe_now();

    /// Whether a job under way relies on one of these points staying as it is.
    bool relies_on(const std::vector<PointIndex>& points) const;
    /// One more miss would make it offline, so its next request must be one that it has answered.
    bool on_last_try() const {
        return last_answered_ && health_.missed_last() && health_.misses() == device().offline_after - 1;
    }
    /// Every job has been tried, and the fingerprint checked, or the device is offline.
    bool settled() const;
    bool follows_segment() const;
    /// The wire time of its poll, and of all its settings: as measured, if they have been.
    Duration poll_time() const { return slots_.empty() ? Duration{} : slots_.front().wire_time; }
    Duration settings_time() const;

    JoinedWrites joined_writes;
    std::function<void()> on_change = [] {};

private:
    struct Slot {
        const Job* job = nullptr;  ///< Of `plan_`.
        Instant due;
        Duration wire_time{};
        bool tried = false;
        std::vector<Location> unanswered;  ///< In its last run.

        bool got_data = false;  ///< In its last run.
        int failed_runs = 0;    ///< In a row.
        bool delayed = false;   ///< By the device's own missed replies, which makes no overrun.

        std::optional<ReadRun> run;
        Instant deadline;
        Instant started_at;
        Instant committed_at;
        Duration run_time{};
        bool again = false;  ///< Something has changed since the run began.
    };

    void follow_plan(std::shared_ptr<const DevicePlan> plan, Instant now);
    void measure_own_round();
    Turn turn_of(std::size_t job) const;
    Instant deadline_of(const Slot& slot, Instant due) const;
    Turn verifier_turn() const;
    Location liveness_read() const;
    Progress record_for_verifier(const Request& request, const Outcome& outcome, Instant now);
    bool follow_verifier(Instant now);
    void hide_unverified_values(DeviceState& state) const;
    void go_offline();
    void read_everything(Instant now);
    Progress record_in_job(Slot& slot, const Outcome& outcome, Instant now);
    Progress finish(Slot& slot, Instant now);
    bool schedule_next(Slot& slot, Instant now) const;
    void drop_runs();
    Duration poll_period() const { return device().poll.value_or(periods_.period); }
    Duration lifetime_at(const ReadRate& rate) const;

    DeviceGraph graph_;
    Transport transport_;
    const SegmentPeriods& periods_;
    ReadConstraints constraints_;
    DeviceHealth health_;
    DeviceValues values_;
    Verifier verifier_;
    /// While the verifier is undecided: the state before that.
    std::shared_ptr<const DeviceState> verified_state_;
    bool expects_no_reply_ = false;
    std::shared_ptr<const DevicePlan> plan_;
    std::vector<Slot> slots_;  ///< One for each job of the plan.
    Duration own_round_{};   ///< One run of each job that is not in the background, with the device's pauses.
    Duration poll_delay_{};  ///< Near the longest that a poll has lately taken from being due to being done.
    std::uint64_t planned_version_ = 0;
    bool planned_for_slow_poll_ = false;
    std::optional<Location> last_answered_;  ///< Nothing while it has not answered since it was last offline.
};

}  // namespace multidrop
