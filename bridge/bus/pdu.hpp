#pragma once

#include "bus/request.hpp"

/// The part of Modbus that serial lines and TCP have in common: a function code and its data.
namespace multidrop::pdu {

inline constexpr std::uint8_t exception_bit = 0x80;

std::uint8_t function_of(const Request& request);
Bytes build(const Request& request);

/// Of a reply that is no exception.
std::size_t reply_size(const Request& request);

/// Checks every byte that the request determines.
Outcome parse(const Request& request, ByteView reply);

}  // namespace multidrop::pdu
