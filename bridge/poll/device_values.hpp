#pragma once

#include <functional>
#include <map>

#include "plan/device_plan.hpp"
#include "plan/read_log.hpp"
#include "poll/copy_on_write.hpp"
#include "poll/counter_filter.hpp"
#include "store/state.hpp"

namespace multidrop {

/// What is known of one device: its readings and the registers that the mirror serves. Everything that is
/// read enters through commit(). Each value has its own lifetime, and an older read never replaces a newer
/// one.
class DeviceValues {
public:
    /// How long something that is read at this rate stays good. Duration::max() is for ever.
    using Lifetime = std::function<Duration(const ReadRate&)>;
    enum class Reader : bool { poll, command };

    /// The graph must outlive it.
    DeviceValues(const DeviceGraph& graph, std::shared_ptr<const DeviceState> initial, Lifetime lifetime);

    /// The plan says which registers the mirror serves.
    void set_plan(std::shared_ptr<const DevicePlan> plan);

    /// Takes in what the log proves of these points and their inputs; it may be called again as the log
    /// grows. Returns the points that must be read again, such as those with an input that has changed.
    std::vector<PointIndex> commit(const ReadLog& log, const std::vector<PointIndex>& points, Reader reader);

    /// The user has set the point, so a counter may fall.
    void note_written(PointIndex index);
    /// The device is offline: nothing that it said holds any more.
    void forget();

    /// Each point's last data.
    DataSource source() const;

    CopyOnWrite<DeviceState> state;

private:
    struct Known {
        /// Empty if it is not known, or if an input has changed since. A string holds a few bytes in itself.
        std::string data;
        Instant read_at;
        bool is_reading = false;  ///< The point's reading was decoded from `data`.

        ByteView bytes() const { return {reinterpret_cast<const std::uint8_t*>(data.data()), data.size()}; }
    };

    void take_point(const ReadLog& log, PointIndex index, Reader reader);
    void take_formulas(const ReadLog& log, const std::vector<PointIndex>& points);
    void set_reading(PointIndex index, tl::expected<Value, Quality> value, const ReadLog::Entry& entry);
    void renew_reading(PointIndex index, const ReadLog::Entry& entry);
    void mirror_point(PointIndex index, ByteView data, Instant time);
    void take_refusal(const ReadLog& log, PointIndex index, Reader reader);
    void keep_data(PointIndex index, ByteView data);
    bool holds_back(PointIndex index, const DataSource& source, double value);
    bool inputs_are_current(PointIndex index, const ReadLog& log, const ReadLog::Entry& entry) const;
    /// With no data, the device has refused the location.
    void mirror(const Location& location, std::optional<ByteView> data, Instant time, bool for_point);
    void refresh_limits();
    Instant expiry(Instant time, const ReadRate& rate);

    const DeviceGraph& graph_;
    Lifetime lifetime_;
    std::optional<std::pair<ReadRate, Duration>> last_lifetime_;  ///< Within one commit.
    std::vector<Known> known_;
    std::shared_ptr<const DevicePlan> plan_;
    std::span<const MirroredRange> mirrored_;  ///< The plan's.
    std::vector<Instant> mirrored_at_;         ///< When each of them was read.
    std::map<PointIndex, CounterFilter> counters_;
    std::vector<PointIndex> outdated_;
    bool limits_changed_ = false;
};

}  // namespace multidrop
