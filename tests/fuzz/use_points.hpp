#pragma once

#include "model/encode.hpp"

namespace multidrop::test {

/// Whatever the loader lets through, the model must be able to work with.
inline void use_points(const Profile& profile, UnitSystem units) {
    const Bytes data(250);
    const DataSource source = [&](PointIndex index) -> std::optional<ByteView> {
        const Location& location = profile.points.at(index).location;
        return ByteView(data).first(holds_bits(location.table) ? 1 : 2 * location.count);
    };
    for (PointIndex index = 0; index < profile.points.size(); ++index) {
        (void)decode(profile, index, source, units);
        if (const auto raw = encode_text(profile, index, "1", source, units)) {
            pack(profile.points[index], *raw, *source(index));
        }
    }
}

}  // namespace multidrop::test
