#pragma once

#include "model/command.hpp"
#include "model/decode.hpp"
#include "model/range.hpp"
#include "model/raw.hpp"

/// From a wanted value to a checked raw one. Whatever the device would refuse is refused here.
namespace multidrop {

/// A command in the user's units and words: "21.5", "ON", "auto", "PRESS".
tl::expected<Raw, Refusal> encode_text(const Profile& profile, PointIndex index, std::string_view text,
                                       const DataSource& source, UnitSystem units);

/// A metric number, or the code of a switch or a choice.
tl::expected<Raw, Refusal> encode_metric(const Profile& profile, PointIndex index, double value,
                                         const DataSource& source);

/// Checks bytes that a client wants written as they are.
tl::expected<Raw, Refusal> check_bytes(const Profile& profile, PointIndex index, ByteView data,
                                       const DataSource& source);

}  // namespace multidrop
