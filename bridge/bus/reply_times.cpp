#include "bus/reply_times.hpp"

#include <algorithm>

namespace multidrop {
namespace {

/// Far more than a segment polls. Tasks can ask for any number of different reads.
constexpr std::size_t most_timed_reads = 8192;
/// The sleep ends this much before the reply, since a wake-up comes late.
constexpr Duration wake_up_margin = 250us;
/// A device may become slower. But one slow reply says little about the next.
constexpr Duration rise_for_each_reply = 30us;
/// One may be a late wake-up. More suggest that the device has become quicker.
constexpr int most_long_sleeps = 2;
/// So that an error in one measurement does not stay for good.
constexpr int sleeps_between_measurements = 250;

std::uint64_t key_of_read(const Target& target, const Location& read) {
    std::uint64_t key = target.line.baud;
    key = key << 2U | static_cast<std::uint64_t>(target.protocol);
    key = key << 8U | target.address;
    key = key << 3U | static_cast<std::uint64_t>(read.table);
    key = key << 16U | read.address;
    return key << 12U | read.count;
}

}  // namespace

std::optional<ReplyTimes::Timing> ReplyTimes::expected(const Target& target, const Location& read) const {
    const auto found = records_.find(key_of_read(target, read));
    if (found == records_.end()) return std::nullopt;
    const Record& record = found->second;
    if (record.quickest <= wake_up_margin || record.long_sleeps >= most_long_sleeps ||
        record.sleeps >= sleeps_between_measurements)
        return std::nullopt;
    return Timing{record.quickest - wake_up_margin, record.transfer};
}

void ReplyTimes::measured(const Target& target, const Location& read, Timing timing, std::size_t pieces) {
    const std::uint64_t key = key_of_read(target, read);
    if (const auto found = records_.find(key); found != records_.end()) {
        found->second = {std::min(timing.end, found->second.quickest + rise_for_each_reply), timing.transfer};
        return;
    }
    // A reply that comes all at once takes only one wake-up anyway.
    if (pieces == 1) return;
    if (records_.size() == most_timed_reads) records_.clear();
    // This reply may have been unusually slow, so the next one is measured too.
    records_[key] = {
        .quickest = timing.end, .transfer = timing.transfer, .sleeps = sleeps_between_measurements};
}

void ReplyTimes::slept(const Target& target, const Location& read, Duration end, std::size_t pieces) {
    Record& record = records_.at(key_of_read(target, read));
    ++record.sleeps;
    if (pieces > 1) {
        record.long_sleeps = 0;
        record.quickest = std::min(end, record.quickest + rise_for_each_reply);
        return;
    }
    // It was complete when we woke, and nothing tells for how long.
    ++record.long_sleeps;
    if (end < record.quickest) record.quickest = end * 7 / 8;
}

void ReplyTimes::forget(const Target& target, const Location& read) {
    records_.erase(key_of_read(target, read));
}

}  // namespace multidrop
