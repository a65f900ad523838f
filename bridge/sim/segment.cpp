#include "sim/segment.hpp"

#include <algorithm>
#include <utility>

namespace multidrop::sim {
namespace {

constexpr std::uint8_t control_q = 0x11;
constexpr std::uint8_t control_s = 0x13;

bool is_streaming(const Node& node) {
    return node.instrument.menu().streams() && !node.stream_stopped && !node.faults.dead;
}

}  // namespace

SimulatedSegment::SimulatedSegment(std::vector<Instrument> instruments, std::uint64_t seed, Instant now)
    : wire(seed + 1), random_(seed), nothing_before_(now), started_(now) {
    for (Instrument& instrument : instruments) nodes.push_back({std::move(instrument)});
    if (!nodes.empty()) line_ = nodes.front().instrument.menu().line();
}

void SimulatedSegment::receive(ByteView bytes, const LineSettings& line, Instant now) {
    if (switch_streams(bytes)) return;
    line_ = line;
    if (now >= request_end_ + frame_silence(line) && parser_.pause(bytes)) count({}, Fate::garbled);
    // A pty never holds a writer back, so a flood would otherwise book the wire for hours.
    request_end_ = std::min(request_end_, now + wire_time(line, 512));
    const Duration character = wire_time(line, 1);
    for (const std::uint8_t byte : bytes) {
        const Instant start = std::max(now, request_end_);
        if (parser_.empty()) begin_request(now);
        request_end_ = start + character;
        earliest_end_ = std::max(earliest_end_, nothing_before_) + character;
        if (wire.disturb(start, request_end_) && !spoilt_) spoilt_ = Fate::collided;
        if (faults.echo) wire.transmit({&byte, 1}, line, start, true);
        if (auto frame = parser_.add(byte)) serve(std::move(*frame));
    }
    earliest_end_ = std::min(earliest_end_, request_end_);
}

/// The request was written no later than `now`, and what went before it ended no sooner than we know it
/// did. So our own delays can hide a short silence, but never make one up.
void SimulatedSegment::begin_request(Instant now) {
    const Instant allowed = std::max(wire.last_heard(), earliest_end_) + frame_silence(line_);
    request_start_ = std::max(now, request_end_);
    spoilt_ = now + 1us < allowed ? std::optional(Fate::too_soon) : std::nullopt;
    if (!spoilt_) earliest_end_ = allowed;
}

void SimulatedSegment::serve(Bytes frame) {
    const Exchange heard{.request = std::move(frame), .start = request_start_};
    Exchange unserved = heard;
    std::optional<Fate> fate;
    for (Node& node : nodes) {
        if (!is_addressed(node.instrument, heard.request)) continue;
        unserved.node = &node;
        if (spoilt_ || node.faults.dead || request_start_ < node.deaf_until) continue;
        const LineSettings own = node.instrument.menu().line();
        if (baud_only ? own.baud != line_.baud : own != line_) {
            unserved.fate = Fate::wrong_line;
            continue;
        }
        Exchange exchange = heard;
        serve_at(node, exchange);
        record(exchange);
        fate = exchange.fate;
    }
    unserved.fate = spoilt_.value_or(unserved.fate);
    if (!fate) record(unserved);
    count(heard.request, fate.value_or(unserved.fate));
}

void SimulatedSegment::serve_at(Node& node, Exchange& exchange) {
    const bool writes = is_write(exchange.request);
    Misconduct misconduct;
    if (node.faults.refuse.strikes(random_)) {
        misconduct.refusal = node.faults.refusal;
        exchange.faults.emplace_back("refuse");
    }
    if (writes && node.faults.forget.strikes(random_)) {
        misconduct.forget = true;
        exchange.faults.emplace_back("forget");
    }
    ++node.requests;
    if (writes) ++node.writes;
    // A write that changes the line settings is still answered with the old ones.
    const Menu menu = node.instrument.menu();
    measure(node, request_end_);
    exchange.node = &node;
    exchange.answer = answer(node.instrument, exchange.request, misconduct);
    exchange.fate = exchange.answer.reply.empty() ? Fate::obeyed : Fate::answered;
    if (exchange.answer.refused) exchange.fate = Fate::refused;
    if (!exchange.answer.reply.empty()) send_reply(node, menu, exchange);
}

void SimulatedSegment::send_reply(Node& node, const Menu& menu, Exchange& exchange) {
    const auto strikes = [&](Odds& odds, std::string_view name) {
        const bool struck = odds.strikes(random_);
        if (struck) exchange.faults.push_back(name);
        return struck;
    };
    const LineSettings line = menu.line();
    Bytes bytes = exchange.answer.reply;
    Instant start = request_end_ + frame_silence(line) + menu.time(Item::delay);
    if (strikes(node.faults.late, "late")) start += node.faults.late_by;
    exchange.reply_start = start;
    exchange.reply_end = start + wire_time(line, bytes.size());
    if (menu.on(Item::deaf)) node.deaf_until = exchange.reply_end + menu.time(Item::deaf);

    if (strikes(node.faults.corrupt, "corrupt")) {
        std::uint8_t& victim = bytes[random_() % bytes.size()];
        victim = damaged(victim, line, random_);
    }
    if (strikes(node.faults.truncate, "truncate")) bytes.resize(bytes.size() / 2);
    if (strikes(node.faults.lose, "lose")) bytes.clear();
    if (bytes != exchange.answer.reply) ++statistics.spoilt_replies;
    if (strikes(node.faults.noise, "noise")) {
        // A driver that switches on or off makes a false start bit.
        const auto stray = [&] { return static_cast<std::uint8_t>(random_() % 2 == 0 ? 0x00 : 0xFF); };
        bytes.insert(bytes.begin(), stray());
        bytes.push_back(stray());
        start -= wire_time(line, 1);
    }
    bool collided = wire.transmit(bytes, line, start);
    if (strikes(node.faults.duplicate, "duplicate")) collided = wire.transmit(bytes, line, start) || collided;
    if (!collided) return;
    exchange.faults.emplace_back("collision");
    ++statistics.spoilt_replies;
}

void SimulatedSegment::record(const Exchange& exchange) const {
    if (on_exchange) on_exchange(exchange);
}

void SimulatedSegment::count(ByteView frame, Fate fate) {
    ++statistics.requests;
    if (is_write(frame)) ++statistics.writes;
    ++statistics.fates.at(static_cast<std::size_t>(fate));
}

/// Ctrl-S and Ctrl-Q are all that a device in continuous mode hears.
bool SimulatedSegment::switch_streams(ByteView bytes) {
    if (bytes.size() != 1 || (bytes[0] != control_s && bytes[0] != control_q)) return false;
    bool heard = false;
    for (Node& node : nodes) {
        if (!node.instrument.menu().streams()) continue;
        node.stream_stopped = bytes[0] == control_s;
        heard = true;
    }
    return heard;
}

Bytes SimulatedSegment::advance(Instant now) {
    nothing_before_ = now;
    add_unasked_traffic(now);
    return wire.deliver(now);
}

Instant SimulatedSegment::next_event() const {
    Instant next = wire.next_delivery();
    if (faults.babble) next = std::min(next, next_babble_ - wire_time(line_, 16));
    if (faults.other_master > 0s) next = std::min(next, next_foreign_poll_);
    for (const Node& node : nodes) {
        if (is_streaming(node)) next = std::min(next, node.next_stream);
    }
    return next;
}

void SimulatedSegment::add_unasked_traffic(Instant now) {
    if (faults.babble && now >= next_babble_ - wire_time(line_, 16)) {
        Bytes bytes(32);
        for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random_());
        const Instant start = std::max(now, next_babble_);
        wire.transmit(bytes, line_, start);
        next_babble_ = start + wire_time(line_, bytes.size());
    }
    if (faults.other_master > 0s && now >= next_foreign_poll_) poll_as_other_master(now);
    for (Node& node : nodes) {
        if (!is_streaming(node) || now < node.next_stream) continue;
        const Menu& menu = node.instrument.menu();
        measure(node, now);
        wire.transmit(iseries::stream_line(node.instrument), menu.line(), now);
        node.next_stream =
            std::max(now + std::max<Duration>(menu[Item::interval] * 1s, 250ms), wire.free_from());
    }
}

/// It does not listen before it talks, as few masters do.
void SimulatedSegment::poll_as_other_master(Instant now) {
    next_foreign_poll_ = now + faults.other_master;
    for (Node& node : nodes) {
        const Bytes request = modbus::sample_request(node.instrument);
        if (node.faults.dead || !is_addressed(node.instrument, request)) continue;
        const LineSettings line = node.instrument.menu().line();
        Instant end = now + wire_time(line, request.size());
        if (!wire.transmit(request, line, now)) {
            measure(node, now);
            const Bytes reply = answer(node.instrument, request).reply;
            wire.transmit(reply, line, end + frame_silence(line));
            end += frame_silence(line) + wire_time(line, reply.size());
        }
        next_foreign_poll_ = std::max(next_foreign_poll_, end + frame_silence(line));
        return;
    }
}

void SimulatedSegment::inject(ByteView bytes, Instant now) {
    wire.transmit(bytes, line_, std::max({now, wire.free_from() + frame_silence(line_), request_end_}));
}

void SimulatedSegment::freeze(bool frozen, Instant now) {
    if (frozen && !frozen_at_) frozen_at_ = now;
    if (!frozen && frozen_at_) started_ += now - *std::exchange(frozen_at_, std::nullopt);
}

void SimulatedSegment::measure(Node& node, Instant now) const {
    node.instrument.measure(to_seconds(frozen_at_.value_or(now) - started_));
}

}  // namespace multidrop::sim
