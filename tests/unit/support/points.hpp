#pragma once

#include "model/encode.hpp"

namespace multidrop::test {

inline Point point_of(Type type, ByteOrder order = ByteOrder::abcd, std::uint16_t address = 0) {
    return {.name = "p" + std::to_string(address),
            .location = {Table::holding, address, static_cast<std::uint16_t>(register_count(type))},
            .type = type,
            .order = order,
            .access = Access::write};
}

}  // namespace multidrop::test
