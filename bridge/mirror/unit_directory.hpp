#pragma once

#include "store/store.hpp"

namespace multidrop::mirror {

struct MirroredDevice {
    std::shared_ptr<SegmentSlot> slot;
    std::size_t position = 0;

    const Device& device() const { return slot->segment().devices[position]; }
};

/// Finds the device behind a unit id, and follows reloads.
class UnitDirectory {
public:
    explicit UnitDirectory(const Store& store) : store_(store) {}

    std::optional<MirroredDevice> find(std::uint8_t unit);

private:
    struct Place {
        std::size_t segment = 0;
        std::size_t device = 0;
    };

    const Store& store_;
    std::weak_ptr<const Site> indexed_;  ///< Weak, so that a replaced site is freed even with no client.
    std::array<std::optional<Place>, 256> places_;
};

}  // namespace multidrop::mirror
