#include "poll/poller.hpp"

#include <algorithm>
#include <array>

#include "base/log.hpp"

namespace multidrop {
namespace {

constexpr Duration port_retry_interval = 1s;
constexpr Duration longest_probe_delay = 3s;
/// Well within the time that systemd allows for a stop.
constexpr Duration longest_stop = 15s;

/// Whether older background work is due, and waits only for its device's pause.
bool older_background_is_pausing(const BusAccess& bus, const DeviceScheduler::Turn& chosen, Instant now) {
    for (std::size_t device = 0; device < bus.devices.size(); ++device) {
        const Duration pause = bus.devices[device].device().target.pause;
        if (pause == 0s || bus.ready_at(device) > now + pause) continue;
        const DeviceScheduler::Turn turn =
            bus.devices[device].turns(now).at(static_cast<std::size_t>(DeviceScheduler::Work::background));
        if (turn.due <= now && turn.deadline < chosen.deadline) return true;
    }
    return false;
}

}  // namespace

Poller::Poller(std::shared_ptr<SegmentSlot> slot, Store& store, Link& link, Tracer tracer)
    : link_(link), bus_(std::move(slot), store, link, std::move(tracer)) {
    for (std::size_t device = 0; device < bus_.devices.size(); ++device) {
        if (bus_.devices[device].values().state->online) bus_.publish(device);
    }
}

bool Poller::settled() const {
    return std::ranges::all_of(bus_.devices, &DeviceScheduler::settled);
}

std::size_t Poller::take_arrivals() {
    CommandQueue& queue = bus_.slot().commands();
    if (queue.empty()) return 0;
    std::deque<Command> commands = queue.take_all();
    std::deque<Command> for_any_point = queue.take_all(CommandQueue::Scope::any_point);
    for (Command& command : commands) writer_.accept(std::move(command));
    for (Command& command : for_any_point) accept_for_any_point(std::move(command));
    for (QueuedTask& task : queue.take_tasks()) tasks_.accept(std::move(task));
    return commands.size() + for_any_point.size();
}

/// The configuration does not allow this command, so it is never kept alive.
void Poller::accept_for_any_point(Command command) {
    DeviceScheduler& scheduler = bus_.devices[command.device];
    Device device = scheduler.device();
    device.allow_service = true;
    device.enabled.assign(device.enabled.size(), true);
    auto changes = resolve(device, command);
    if (!changes) return command.done(tl::unexpected(changes.error()));
    const bool once = device.points()[changes->front().points.front()].write.keep_alive.has_value();
    writer_.accept(command.device, WriteRun(scheduler, std::move(*changes), WriteRun::Mode::write),
                   [once, done = std::move(command.done)](const WriteRun& run) {
                       CommandResult result = *run.result();
                       if (result && once)
                           result->note = "written once; it is repeated only if the configuration allows it";
                       done(result);
                   });
}

void Poller::step(Instant limit, const std::function<bool()>& may_begin) {
    std::size_t unanswered = writer_.unanswered();
    unanswered += take_arrivals();
    limit = std::min(limit, bus_.supply_profiles());
    const bool usable = port_usable();
    if (!usable) tasks_.refuse_all({Refusal::Reason::unreachable, port_problem_});
    const Writer::Next command = writer_.next_command();
    // If a command was answered, return without waiting.
    if (writer_.unanswered() < unanswered) limit = bus_.now();
    const NextWork work = usable ? find_next_work() : NextWork{};
    const Instant later_work = std::min({work.next, command.ready_at, command.wake_at});
    const TaskRunner::OtherWork other{work.now ? bus_.now() : later_work,
                                      work.now && work.now->turn.between_input_reads};
    const Instant task_at = tasks_.next_task(other);

    const Instant now = bus_.now();
    if (command.ready_at <= now && (command.has_share || !work.now)) {
        if (!may_begin || !writer_.writes_in_parts() || may_begin()) writer_.work();
        tasks_.note_command(now, bus_.now() - now);
    } else if (tasks_.has_next()) {
        tasks_.work(other);
    } else if (work.now) {
        take_turn(*work.now, std::min(later_work, task_at));
    } else {
        bus_.engine.idle(std::min({later_work, task_at, usable ? never : retry_port_at_, limit}));
        bus_.report_line();
    }
    offline_timeout_.listen();
}

void Poller::finish_writes() {
    const Instant give_up_at = bus_.now() + longest_stop;
    tasks_.refuse_all(segment_stopping());
    writer_.keep_only_partly_written();
    while (writer_.unanswered() > 0) {
        const Instant ready_at = writer_.next_command().ready_at;
        if (ready_at > give_up_at) break;
        link_.sleep(ready_at, Wake::no);
        // A link whose waits have been ended cannot finish anything.
        if (bus_.now() < ready_at) break;
        writer_.work();
    }
    writer_.refuse_all();
}

bool Poller::port_usable() {
    if (!port_problem_.empty() && bus_.now() < retry_port_at_) return false;
    const LinkStatus opened = bus_.engine.open();
    const std::string problem = opened ? std::string() : opened.error();
    if (!opened) retry_port_at_ = bus_.now() + port_retry_interval;
    if (problem == port_problem_) return opened.has_value();

    port_problem_ = problem;
    bus_.slot().state.update([&](SegmentState& state) {
        state.port_problem = problem;
        if (!opened) state.load = 0;
    });
    if (opened) {
        log::info("segment {}: {} is open", bus_.segment().name, bus_.segment().port.text);
        return true;
    }
    log::error("segment {}: {}", bus_.segment().name, problem);
    for (std::size_t device = 0; device < bus_.devices.size(); ++device) {
        bus_.devices[device].cut_off({.kind = FailureKind::port, .detail = problem}, bus_.now());
        bus_.publish(device);
    }
    return false;
}

/// Lowers `next` to when anything else can be done.
Poller::FirstDevices Poller::first_devices(Instant now, Instant& next) {
    const std::vector<DueTable::Row>& rows = due_table_.rows(bus_.periods, now);
    FirstDevices first;
    DueTable::Row best;
    std::size_t ready = 0;
    for (std::size_t device = 0; device < rows.size(); ++device) {
        for (std::size_t kind = 0; kind < first.size(); ++kind) {
            const DueTable::Entry& entry = rows[device].entries[kind];
            const bool is_better = entry.due <= now && entry.is_before(best.entries[kind]);
            if ((!is_better && (ready > 1 || entry.due >= next)) || writer_.holds(device)) continue;
            const Instant possible = std::max({entry.due, bus_.ready_at(device), tasks_.held_until(device)});
            if (possible > now) {
                next = std::min(next, possible);
                continue;
            }
            ++ready;
            if (!is_better) continue;
            best.entries[kind] = entry;
            first[kind] = device;
        }
    }
    if (ready > 1) next = now;
    return first;
}

Poller::NextWork Poller::find_next_work() {
    const Instant now = bus_.now();
    NextWork work;
    const FirstDevices devices = first_devices(now, work.next);
    if (devices == FirstDevices{}) return work;
    std::array<DeviceTurn, 3> first;
    for (std::size_t kind = 0; kind < first.size(); ++kind) {
        if (const auto device = devices[kind])
            first[kind] = {*device, bus_.devices[*device].turns(now)[kind]};
    }

    const auto& [poll, background, probe] = first;
    const bool no_poll = poll.turn.due == never;
    work.now = poll;
    // A probe may take a whole time-out, which should not come between two reads of a selector.
    const bool probe_waits = poll.turn.between_input_reads && probe.turn.due > now - longest_probe_delay;
    if (probe.turn.due != never && !probe_waits && (probes_.available(now) || no_poll)) {
        work.now = probe;
    } else if (background.turn.due != never && (no_poll || background_.available(now) ||
                                                (background.turn.under_way && !poll.turn.is_late(now)))) {
        work.now = background;
    }
    return work;
}

void Poller::take_turn(const DeviceTurn& chosen, Instant other_work) {
    const auto& [device, turn] = chosen;
    DeviceScheduler& scheduler = bus_.devices[device];
    const Target& target = scheduler.device().target;
    const Instant start = bus_.now();
    // Work that goes ahead during another device's pause is not counted against the background's share.
    // Otherwise a busy device that needs pauses would never have its settings read.
    const bool uses_share =
        turn.work == DeviceScheduler::Work::background && !older_background_is_pausing(bus_, turn, start);
    const Request request = scheduler.next_request(turn, start);
    const ReplyWait reply_wait = offline_timeout_.wait_for(device, other_work);
    choosing_time_.chosen(bus_.now());
    const Outcome outcome = bus_.exchange(device, request, reply_wait);
    const Instant end = bus_.now();
    const Duration duration = bus_.engine.stats().last_duration;

    const DeviceScheduler::Progress progress = bus_.record(device, turn, request, outcome, end);
    cycle_timer_.update(device, progress);
    offline_timeout_.exchanged(device, outcome);
    if (uses_share) {
        // The device's pause counts too, if its own poll has to wait for it.
        const bool poll_waits = scheduler.turns(end).front().due <= end;
        background_.spend(start, duration + (poll_waits ? target.pause : Duration{}));
    }
    if (turn.work == DeviceScheduler::Work::probe && (!outcome || scheduler.verifier().tries_rivals())) {
        // Where replies carry no address, a time-out makes every device of that protocol wait.
        const bool shared = !outcome && !info(target.protocol).names_sender;
        probes_.spend(start, shared ? std::max(bus_.ready_at(device) - start, duration) : duration);
    }
    if (outcome && bus_.engine.transport() != Transport::modbus_tcp)
        wait_to_choose(device, end + frame_silence(target.line), other_work);
}

/// The next request is chosen late in the silence, so that a command that comes meanwhile goes first. If
/// nothing is due by then, the next step waits anyway.
void Poller::wait_to_choose(std::size_t last_device, Instant silence_ends, Instant other_work) {
    const auto is_due = [&](const DeviceScheduler::Turn& turn) { return turn.due <= silence_ends; };
    if (other_work <= silence_ends ||
        std::ranges::any_of(bus_.devices[last_device].turns(silence_ends), is_due))
        bus_.engine.idle(choosing_time_.wake_for(silence_ends));
}

}  // namespace multidrop
