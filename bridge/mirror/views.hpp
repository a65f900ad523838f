#pragma once

#include "mirror/request.hpp"
#include "model/command.hpp"
#include "model/device.hpp"
#include "store/state.hpp"

/// What a request means to one device, in its native view or its engineering view.
namespace multidrop::mirror {

/// One for each register or bit.
using Words = std::vector<std::uint16_t>;
using Change = decltype(Command::change);

tl::expected<Words, Exception> read(const Device& device, const DeviceState& state, const Location& location,
                                    Instant now);

tl::expected<Change, Exception> change_for(const Device& device, const Request& request);

Exception exception_for(const Refusal& refusal, bool device_takes_writes);

}  // namespace multidrop::mirror
