#include "poll/overheard_device.hpp"

#include <algorithm>

#include "base/log.hpp"
#include "bus/link.hpp"
#include "model/locations.hpp"

namespace multidrop {
namespace {

/// A value is proved by the reads of its input before and after it, so several of each read are kept.
constexpr std::ptrdiff_t history_for_each_read = 3;
constexpr std::size_t longest_history = 256;

bool includes_all(const std::vector<PointIndex>& sorted, const std::vector<PointIndex>& wanted) {
    return !wanted.empty() && std::includes(sorted.begin(), sorted.end(), wanted.begin(), wanted.end());
}

}  // namespace

OverheardDevice::OverheardDevice(const Device& device, std::shared_ptr<const DeviceState> initial,
                                 Duration assumed_period, Instant now, Publish publish)
    : graph_(device),
      health_(device),
      values_(graph_, std::move(initial),
              [this](const ReadRate& rate) {
                  return rate.kind == ReadRate::Kind::once ? Duration::max()
                                                           : lifetime_at(committing_period_);
              }),
      assumed_period_(assumed_period),
      started_at_(now),
      publish_(std::move(publish)),
      rhythms_(graph_.size()),
      read_before_round_(graph_.size()) {
    values_.set_plan(make_plan(graph_, ReadConstraints(*device.profile), assumed_period));
}

/// A value outlives two missed turns.
Duration OverheardDevice::lifetime_at(Duration period) const {
    return 3 * period + late_reply_window(graph_.device().target) + 2s;
}

std::vector<PointIndex> OverheardDevice::points_in(const Location& read) const {
    std::vector<PointIndex> points = graph_.polled_at(read);
    std::erase_if(points,
                  [&](PointIndex index) { return !covers(graph_.profile(), read, graph_.source(index)); });
    return points;
}

void OverheardDevice::hear(const OverheardExchange& exchange, Instant now) {
    const Target& target = graph_.device().target;
    const Request& request = exchange.request;
    const Outcome& outcome = exchange.outcome;
    if (exchange.address != target.address && exchange.address != 0) return;
    // A write may have been applied even if no reply was heard.
    if (request.is_write()) hear_write(request.location);
    if (exchange.address == 0) return;

    DeviceState& state = values_.state.edit();
    ++state.requests;
    if (request.operation == Operation::read) {
        for (const PointIndex index : points_in(request.location)) rhythms_[index].note(exchange.time);
    }
    if (outcome) {
        state.response_time = outcome->response_time;
    } else {
        ++state.failures.at(static_cast<std::size_t>(outcome.error().kind));
        state.last_failure = outcome.error();
        state.last_failure_at = now;
    }
    if (is_answer(outcome)) {
        health_.answered(std::nullopt);
    } else if (outcome.error().kind == FailureKind::timeout) {
        state.last_failure->advice =
            "the other master asks, but no reply is heard; check the device's power and wiring";
        health_.missed(*state.last_failure, now);
        if (health_.offline()) go_offline();
    }
    if (outcome && request.operation == Operation::read) {
        const WallTime wall_time = std::chrono::system_clock::now() -
                                   std::chrono::duration_cast<WallTime::duration>(now - exchange.time);
        hear_read(
            {request.location, ReadLog::Entry::Result::answered, outcome->data, exchange.time, wall_time});
    }
    publish_(values_.state.share());
}

void OverheardDevice::hear_write(const Location& location) {
    for (const PointIndex index : graph_.polled_at(location)) {
        values_.note_written(index);
        // It could be written back before it is next read.
        if (!graph_[index].dependents.empty() || !graph_.point(index).higher_words.empty()) history_.clear();
    }
}

void OverheardDevice::hear_read(const ReadLog::Entry& read) {
    const std::vector<PointIndex> points = points_in(read.location);
    if (graph_.polled_at(read.location).empty()) return;
    std::vector<PointIndex> measurements = points;
    std::erase_if(measurements, [&](PointIndex index) { return graph_[index].rate.is_background(); });
    if (includes_all(round_, measurements)) {
        end_round();
        publish_(values_.state.share());
    }
    remember(read);
    commit(read, points);
    commit_formulas(points);
    if (std::exchange(timed_out_, false)) log::info("{} is heard again", graph_.device().name);
    values_.state.edit().online = true;

    round_.insert(round_.end(), measurements.begin(), measurements.end());
    sort_unique(round_);
    if (includes_all(round_, previous_round_)) end_round();
}

void OverheardDevice::remember(const ReadLog::Entry& read) {
    // Dropping old reads must never hide that an input has changed. So a change drops them all.
    const Profile& profile = graph_.profile();
    for (const PointIndex index : points_in(read.location)) {
        const auto known = values_.source()(index);
        if (!graph_.point(index).higher_words.empty()) continue;
        const ByteView data = slice(profile, read.location, read.data, graph_.source(index));
        if (!graph_[index].dependents.empty() && known && !same_value(graph_.point(index), *known, data))
            history_.clear();
    }
    history_.push_back(read);
    if (std::ranges::count(history_, read.location, &ReadLog::Entry::location) > history_for_each_read)
        history_.erase(std::ranges::find(history_, read.location, &ReadLog::Entry::location));
    if (history_.size() > longest_history) history_.erase(history_.begin());
}

void OverheardDevice::commit(const ReadLog::Entry& read, const std::vector<PointIndex>& points) {
    const auto is_in_read = [&](PointIndex index) { return std::ranges::binary_search(points, index); };
    const auto holds = [&](const Location& location) {
        return covers(graph_.profile(), read.location, location);
    };
    std::vector<PointIndex> whole;    // The read has all that they need.
    std::vector<PointIndex> waiting;  // They need other reads too.
    committing_period_ = {};
    for (const PointIndex index : points) {
        committing_period_ = std::max(committing_period_, period_of(index));
        (std::ranges::all_of(graph_[index].input_locations, holds) ? whole : waiting).push_back(index);
        std::ranges::copy_if(
            graph_[index].dependents, std::back_inserter(waiting),
            [&](PointIndex dependent) { return graph_[dependent].polled && !is_in_read(dependent); });
    }
    // A higher word may complete a value whose lowest word was read before.
    std::ranges::copy_if(graph_.polled_at(read.location), std::back_inserter(waiting), [&](PointIndex index) {
        return !is_in_read(index) && !graph_.point(index).higher_words.empty();
    });
    ReadLog alone(graph_);
    alone.add(read);
    values_.commit(alone, whole, DeviceValues::Reader::poll);
    if (waiting.empty()) return;

    sort_unique(waiting);
    ReadLog log(graph_);
    for (const ReadLog::Entry& entry : history_) log.add(entry);
    for (const PointIndex index : waiting) {
        // It is renewed only as often as its slowest input is read.
        committing_period_ = period_of(index);
        for (const PointIndex input : graph_[index].inputs)
            committing_period_ = std::max(committing_period_, period_of(input));
        values_.commit(log, {index}, DeviceValues::Reader::poll);
    }
}

/// Another master's reads have no poll of ours. So a formula is worked out once every measurement among its
/// operands has been heard anew, and only while all of them are good.
void OverheardDevice::commit_formulas(const std::vector<PointIndex>& heard) {
    std::vector<PointIndex> formulas;
    for (const PointIndex index : heard)
        formulas.insert(formulas.end(), graph_[index].formulas.begin(), graph_[index].formulas.end());
    if (formulas.empty()) return;
    sort_unique(formulas);
    ReadLog log(graph_);
    for (const ReadLog::Entry& entry : history_) log.add(entry);
    for (const PointIndex index : formulas) {
        const std::vector<Reading>& readings = values_.state->readings;
        const std::vector<PointIndex>& operands = graph_[index].operands;
        const auto is_ready = [&](PointIndex operand) {
            const bool may_be_older = graph_[operand].rate.is_background();
            return history_.back().time <= readings[operand].expires &&
                   (may_be_older || readings[operand].read_at > readings[index].read_at);
        };
        if (!graph_[index].polled || !std::ranges::all_of(operands, is_ready)) continue;
        committing_period_ = {};
        for (const PointIndex operand : operands)
            committing_period_ = std::max(committing_period_, period_of(operand));
        values_.commit(log, {index}, DeviceValues::Reader::poll);
    }
}

void OverheardDevice::end_round() {
    DeviceState& state = values_.state.edit();
    ++state.polls;
    state.missed.clear();
    for (PointIndex index = 0; index < graph_.size(); ++index) {
        const Reading& reading = state.readings[index];
        if (std::exchange(read_before_round_[index], reading.read_at) != reading.read_at) {
            state.polled_at = std::max(state.polled_at, reading.time);
        } else if (graph_[index].polled && !graph_[index].rate.is_background()) {
            state.missed.push_back(index);
        }
    }
    previous_round_ = std::exchange(round_, {});
}

void OverheardDevice::check_age(Instant now) {
    if (values_.state->online == false) return;
    std::optional<Instant> deadline;
    for (PointIndex index = 0; index < graph_.size(); ++index) {
        const auto last = rhythms_[index].last();
        if (last) deadline = std::max(deadline.value_or(*last), *last + lifetime_at(period_of(index)));
    }
    if (now <= deadline.value_or(started_at_ + lifetime_at(assumed_period_))) return;
    const Failure failure{.detail = "the other master does not ask for its points",
                          .advice = "`multidrop scan --listen` shows the line settings and what is asked"};
    log::warning("{} (address {}) is offline: {}; {}", graph_.device().name, graph_.device().target.address,
                 failure.detail, failure.advice);
    timed_out_ = true;
    cut_off(failure, now);
}

void OverheardDevice::cut_off(const Failure& failure, Instant now) {
    values_.state.edit().last_failure = failure;
    values_.state.edit().last_failure_at = now;
    go_offline();
    publish_(values_.state.share());
}

void OverheardDevice::go_offline() {
    values_.forget();
    history_.clear();
    round_.clear();
}

}  // namespace multidrop
