#pragma once

#include "mqtt/entity.hpp"

namespace multidrop::mqtt {

/// When a device's discovery message is to be sent, and what it must remove.
class Announcement {
public:
    /// Home Assistant skips most of a message that comes while it is busy with the one before.
    static constexpr Duration spacing = 2s;

    /// Compares what the broker has retained with what is wanted. A message is due after each call,
    /// and none before the first.
    void surveyed(const std::vector<Entity>& retained, const std::vector<Entity>& wanted);
    /// A new connection, whose broker may have anything or nothing.
    void start_over();

    void request() { wanted_ = true; }
    Instant due() const { return wanted_ && surveyed_ ? not_before_ : never; }
    /// The message is being sent. Returns what it must remove; another then follows without those.
    std::vector<Component> take(Instant now);

private:
    bool wanted_ = true;
    bool surveyed_ = false;
    Instant not_before_;
    std::vector<Component> removed_;
};

/// Keeps the limits that Home Assistant has for a device's numbers in step with the live ones, and with the
/// states: it drops a state outside the limits, and takes a moment to adopt new ones.
class NumberLimits {
public:
    static constexpr Duration settling = 1s;

    NumberLimits() = default;
    explicit NumberLimits(const Device& device);

    /// Until this is called no state is allowed, since an earlier run may have announced any limits.
    void surveyed(const std::vector<Entity>& retained);

    /// Returns whether other limits are called for than were last announced.
    bool observe(const DeviceState& state, Instant now);
    std::map<PointIndex, Limits> announce(Instant now);

    /// Whether the point's observed state may be published. If so, it is taken to be.
    bool admit(PointIndex index, Instant now);
    /// When a state that is held back may be free.
    Instant settles_at() const { return settles_at_; }

private:
    struct Number {
        PointIndex index = 0;
        std::optional<int> decimals;
        Limits live;
        Limits wanted;
        std::optional<Limits> announced;
        std::optional<Limits> safe;  ///< While new limits settle: within them and the old.
        std::optional<double> value;
        std::optional<double> published;
    };

    const Device* device_ = nullptr;
    std::vector<Number> numbers_;  ///< By index.
    bool surveyed_ = false;
    Instant settles_at_;
};

}  // namespace multidrop::mqtt
