#include "scan/traffic_scan.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "bus/line_behaviour.hpp"
#include "bus/listener.hpp"

namespace multidrop::scan {
namespace {

/// A setting is wrong if this much traffic, or this long after its first byte, has given too few frames.
constexpr std::uint64_t bytes_for_trial = 1200;
constexpr Duration time_for_trial = 600ms;
/// Noise makes one valid frame now and then, but not two.
constexpr std::uint64_t frames_for_proof = 2;

class TrafficScanner {
public:
    TrafficScanner(Link& link, const TrafficJob& job)
        : link_(link), job_(job), deadline_(link.now() + job.time_limit) {}

    TrafficResult run() {
        const std::vector<LineSettings> lines = lines_to_try(job_.search);
        for (std::size_t i = 0; !result_.line && !ended(); i = (i + 1) % lines.size()) {
            if (is_valid(lines[i])) result_.line = with_true_parity(lines[i], lines);
            if (refused_in_a_row_ == lines.size()) result_.failure = last_refusal_;
        }
        if (!result_.line) return result_;
        job_.on_line(*result_.line);
        // No value is taken from a reply here, so what the trials left unanswered does not matter.
        link_.reply_received();
        Listener listener(link_, senders_at(*result_.line), job_.tracer);
        while (!ended()) {
            const auto exchanges = listener.listen(deadline_);
            if (!exchanges) fail(exchanges.error());
            for (const OverheardExchange& exchange : exchanges.value_or(Listener::Exchanges{}))
                count(exchange);
        }
        for (auto& entry : summaries_) result_.requests.push_back(entry.second);
        return result_;
    }

private:
    bool ended() const { return link_.now() >= deadline_ || !result_.failure.empty() || job_.interrupted(); }

    void fail(const std::string& why) {
        if (!job_.interrupted()) result_.failure = why;
    }

    std::vector<Target> senders_at(const LineSettings& line) const {
        std::vector<Target> senders;
        for (const ProtocolInfo& protocol : protocols) {
            if (!protocol.has_registers || !job_.search.allows(protocol.protocol)) continue;
            for (const Crc crc : crcs_for(job_.search, protocol))
                senders.push_back({.protocol = protocol.protocol,
                                   .line = line,
                                   .crc = crc,
                                   .timeout = job_.search.timeout});
        }
        return senders;
    }

    /// Drops what was received with the setting before, which the port or its adapter may still hold.
    LinkStatus change_line(const LineSettings& line) {
        if (LinkStatus status = link_.configure(line, ParityErrors::mark); !status) return status;
        link_.sleep(link_.now() + max_receive_delay(line), Wake::no);
        for (;;) {
            Bytes earlier;
            LinkStatus status = link_.receive(earlier, link_.now(), Wake::no);
            if (!status || earlier.empty() || ended()) return status;
        }
    }

    /// A port that cannot take one setting stays open for the others.
    void note_refusal(const std::string& why) {
        if (!link_.is_open()) fail(why);
        last_refusal_ = why;
        ++refused_in_a_row_;
    }

    /// Waits for traffic, however long it takes: if there is traffic, even a wrong setting receives bytes.
    bool is_valid(const LineSettings& line) {
        if (const LinkStatus status = change_line(line); !status) {
            note_refusal(status.error());
            return false;
        }
        // Marking a character that has wrong parity also makes its frame invalid.
        Listener listener(link_, senders_at(line), job_.tracer, ParityErrors::mark);
        Instant until = deadline_;
        while (listener.frames() < frames_for_proof && listener.bytes() < bytes_for_trial &&
               link_.now() < until && !ended()) {
            if (const auto heard = listener.listen(until); !heard) {
                note_refusal(heard.error());
                return false;
            }
            const Duration trial = time_for_trial + wire_time(line, 64);
            if (listener.bytes() > 0)
                until = listener.frames() > 0 ? deadline_ : std::min(until, link_.now() + trial);
        }
        refused_in_a_row_ = 0;
        result_.bytes += listener.bytes();
        return listener.frames() >= frames_for_proof;
    }

    /// A receiver with no parity can also read characters that have it. A virtual port reads anything.
    LineSettings with_true_parity(const LineSettings& line, const std::vector<LineSettings>& lines) {
        if (line.parity != Parity::none) return line;
        std::vector<LineSettings> valid;
        for (const Parity parity : {Parity::even, Parity::odd}) {
            const LineSettings other{line.baud, line.data_bits, parity, 1};
            if (std::ranges::count(lines, other) > 0 && is_valid(other)) valid.push_back(other);
        }
        return valid.size() == 1 && !ended() ? valid.front() : line;
    }

    void count(const OverheardExchange& exchange) {
        constexpr std::size_t max_summaries = 10'000;
        const Request& request = exchange.request;
        const Key key{exchange.address, request.location, request.operation};
        const bool wanted =
            job_.search.addresses.empty() || std::ranges::count(job_.search.addresses, exchange.address) > 0;
        if (!wanted || (summaries_.size() >= max_summaries && !summaries_.contains(key))) return;
        RequestSummary& summary = summaries_[key];
        if (summary.requests++ == 0) summary.first = exchange.time;
        summary.last = exchange.time;
        summary.target = {exchange.protocol, exchange.address, *result_.line, exchange.crc};
        summary.operation = request.operation;
        summary.location = request.location;
        const Outcome& outcome = exchange.outcome;
        if (outcome ? outcome->acknowledged : outcome.error().kind == FailureKind::mismatch)
            ++summary.replies;
        if (!outcome && outcome.error().kind == FailureKind::exception) ++summary.exceptions;
    }

    using Key = std::tuple<std::uint8_t, Location, Operation>;

    Link& link_;
    const TrafficJob& job_;
    Instant deadline_;
    TrafficResult result_;
    std::map<Key, RequestSummary> summaries_;
    std::size_t refused_in_a_row_ = 0;
    std::string last_refusal_;
};

}  // namespace

std::optional<Duration> RequestSummary::period() const {
    if (requests < 2) return std::nullopt;
    return (last - first) / static_cast<Duration::rep>(requests - 1);
}

std::vector<LineSettings> lines_to_try(const Search& search) {
    std::vector<LineSettings> lines;
    for (SearchOrder order(search); !order.empty();) {
        const Target setting = order.take().setting;
        // A receiver does not look at a second stop bit.
        const auto is_received_alike = [&](LineSettings known) {
            known.stop_bits = setting.line.stop_bits;
            return known == setting.line;
        };
        if (info(setting.protocol).has_registers && std::ranges::none_of(lines, is_received_alike))
            lines.push_back(setting.line);
    }
    if (search.transport != Transport::serial && !lines.empty()) lines.resize(1);
    return lines;
}

TrafficResult scan_traffic(Link& link, const TrafficJob& job) {
    return TrafficScanner(link, job).run();
}

}  // namespace multidrop::scan
