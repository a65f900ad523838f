#pragma once

#include <functional>

#include "model/device.hpp"
#include "model/reading.hpp"
#include "model/text.hpp"

/// From a device's bytes to values in engineering units.
namespace multidrop {

/// Gives the data at a point's location, or nothing if it is not known.
using DataSource = std::function<std::optional<ByteView>(PointIndex)>;

/// The case that the device's selectors choose. Fails with `unread` if one of them is not known, with
/// `invalid` if one holds a code that the profile lacks, and with `not_applicable` if no case matches.
tl::expected<const Case*, Quality> active_case(const Profile& profile, PointIndex index,
                                               const DataSource& source);

tl::expected<Value, Quality> decode(const Profile& profile, PointIndex index, const DataSource& source,
                                    UnitSystem units);

/// The most decimals that the point's values have in any case. Nothing for a float with no `decimals`.
std::optional<int> shown_decimals(const Point& point, UnitSystem units);

}  // namespace multidrop
