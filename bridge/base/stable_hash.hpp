#pragma once

#include <cstdint>
#include <string_view>

namespace multidrop {

/// FNV-1a. Stored checksums and published ids are made of it, so unlike std::hash it can never change.
constexpr std::uint32_t stable_hash(std::string_view text, std::uint32_t hash = 2166136261U) {
    for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 16777619U;
    return hash;
}

}  // namespace multidrop
