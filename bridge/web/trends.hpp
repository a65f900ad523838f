#pragma once

#include <map>

#include "store/store.hpp"

namespace multidrop::web {

/// The last few minutes of a device's numeric measurements, oldest first.
struct Trend {
    static constexpr std::size_t capacity = 32;

    struct Series {
        PointIndex point = 0;
        std::vector<float> values;  ///< One for each time, in the user's units. NaN where there was none.
    };

    std::vector<Instant> times;
    std::vector<Series> series;

    /// Takes a sample if one is due.
    void record(const Device& device, const DeviceState& state, Instant now);
};

/// Keeps a trend for every device, so that the page has lines to draw as soon as it opens.
class Trends final : private StoreListener {
public:
    explicit Trends(Store& store);
    ~Trends() override;
    Trends(const Trends&) = delete;
    Trends& operator=(const Trends&) = delete;

    Trend of(const std::shared_ptr<SegmentSlot>& slot, std::size_t device) const;

private:
    void device_updated(const DeviceUpdate& update) override;
    void site_changed() override;

    Store& store_;
    mutable std::mutex mutex_;
    std::map<std::weak_ptr<SegmentSlot>, std::vector<Trend>, std::owner_less<>> segments_;
};

}  // namespace multidrop::web
