#include "poll/poller.hpp"

#include <algorithm>
#include <array>

#include "base/log.hpp"

namespace multidrop {
namespace {

constexpr Duration port_retry_interval = 1s;
/// Enough to wake up and choose the next request before its silence is over.
constexpr Duration time_to_choose = 300us;

}  // namespace

Poller::Poller(std::shared_ptr<SegmentSlot> slot, Store& store, Link& link, Tracer tracer)
    : bus_(std::move(slot), store, link, std::move(tracer)) {
    for (std::size_t device = 0; device < bus_.stations.size(); ++device) {
        if (bus_.stations[device].memory().state.online) bus_.publish(device);
    }
}

bool Poller::settled() const {
    return std::ranges::all_of(bus_.stations, &Station::settled);
}

void Poller::step(Instant limit) {
    std::deque<Command> arrived = bus_.slot().commands().take_all();
    const std::size_t unanswered = writer_.unanswered() + arrived.size();
    for (Command& command : arrived) writer_.accept(std::move(command));
    const bool usable = port_usable();
    const Instant command_ready = writer_.review();
    // Answering is a step too, which the caller may be waiting for.
    if (writer_.unanswered() < unanswered) limit = bus_.now();
    const Agenda agenda = usable ? survey() : Agenda{};
    const Instant now = bus_.now();

    // Once commands have used their share, a poll gets to finish, or a flood would keep breaking it off.
    const bool finishing = polls_first_ && agenda.turn && bus_.stations[agenda.turn->device].in_job();
    polls_first_ = agenda.turn && (finishing || !commands_.available(now));
    if (command_ready <= now && !polls_first_) {
        writer_.work();
        commands_.spend(now, bus_.now() - now);
    } else if (agenda.turn) {
        take_turn(*agenda.turn, std::min(agenda.next, command_ready));
    } else {
        bus_.engine.idle(std::min({agenda.next, command_ready, usable ? never : retry_port_at_, limit}));
        bus_.report_line();
    }
    prober_.listen();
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
    for (std::size_t device = 0; device < bus_.stations.size(); ++device) {
        bus_.stations[device].cut_off({.kind = FailureKind::port, .detail = problem}, bus_.now());
        bus_.publish(device);
    }
    return false;
}

Poller::Agenda Poller::survey() const {
    using enum Station::Work;
    const Instant now = bus_.now();
    std::array<Turn, 3> oldest;  // By kind of work.
    std::optional<Turn> under_way;
    std::size_t ready = 0;
    Agenda agenda;
    for (std::size_t device = 0; device < bus_.stations.size(); ++device) {
        const Station& station = bus_.stations[device];
        for (const Station::Work work : {poll, background, probe}) {
            const Turn turn{device, work, station.due(work)};
            if (turn.due == never) continue;
            const Instant possible = std::max(station.in_job() ? now : turn.due, bus_.ready_at(device));
            if (possible > now) {
                agenda.next = std::min(agenda.next, possible);
                continue;
            }
            ++ready;
            if (station.in_job() && (!under_way || turn.due < under_way->due)) under_way = turn;
            Turn& best = oldest.at(static_cast<std::size_t>(work));
            if (turn.due < best.due) best = turn;
        }
    }
    if (ready == 0) return agenda;
    if (ready > 1) agenda.next = now;

    const auto& [polls, slow_reads, probes] = oldest;
    if (under_way) {
        agenda.turn = under_way;
    } else if (probes.due != never && (probes_.available(now) || polls.due == never)) {
        agenda.turn = probes;
    } else if (slow_reads.due != never && (background_.available(now) || polls.due == never)) {
        agenda.turn = slow_reads;
    } else {
        agenda.turn = polls;
    }
    return agenda;
}

void Poller::take_turn(const Turn& turn, Instant other_work) {
    Station& station = bus_.stations[turn.device];
    const Instant start = bus_.now();
    const Request request = station.next_request(turn.work, start);
    const Outcome outcome =
        bus_.exchange(turn.device, request, prober_.patience_for(turn.device, other_work));
    const Instant end = bus_.now();
    const Duration duration = bus_.engine.stats().last_duration;

    const Station::Progress progress = station.record(outcome, duration, end);
    if (progress.publish) bus_.publish(turn.device);
    pacer_.update(turn.device, progress);
    prober_.exchanged(turn.device, outcome);
    if (turn.work == Station::Work::background) background_.spend(start, duration);
    if (turn.work == Station::Work::probe && !outcome) {
        // The doubt after a silent text device holds others like it back too.
        const bool shared = station.device().target.protocol == Protocol::iseries;
        probes_.spend(start, shared ? std::max(bus_.ready_at(turn.device) - start, duration) : duration);
    }
    // The next request is chosen late in the silence, so that a command that comes meanwhile goes first.
    if (outcome && bus_.engine.transport() != Transport::modbus_tcp) {
        bus_.engine.idle(end + frame_silence(station.device().target.line) - time_to_choose);
    }
}

}  // namespace multidrop
