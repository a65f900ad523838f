#include "mirror/unit_directory.hpp"

namespace multidrop::mirror {

std::optional<MirroredDevice> UnitDirectory::find(std::uint8_t unit) {
    const auto site = store_.site();
    if (indexed_.lock() != site) {
        indexed_ = site;
        places_.fill(std::nullopt);
        for (std::size_t segment = 0; segment < site->segments.size(); ++segment) {
            const auto& devices = site->segments[segment]->segment().devices;
            for (std::size_t device = 0; device < devices.size(); ++device) {
                if (const auto id = devices[device].mirror_unit) places_[*id] = Place{segment, device};
            }
        }
    }
    const auto& place = places_[unit];
    if (!place) return std::nullopt;
    return MirroredDevice{site->segments[place->segment], place->device};
}

}  // namespace multidrop::mirror
