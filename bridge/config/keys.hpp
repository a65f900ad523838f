#pragma once

#include <span>
#include <string_view>
#include <vector>

namespace multidrop::config {

/// The keys that one kind of map may have.
struct KeySet {
    std::string_view name;  ///< Of its definition in the JSON Schemas.
    std::string_view what;  ///< For messages: "a device".
    std::vector<std::string_view> keys;

    bool has(std::string_view key) const;
    /// The key for which an unknown one is a slip, or another program's word. Empty if there is none.
    std::string_view meant_by(std::string_view unknown) const;
};

namespace keys {
extern const KeySet gateway, segment, device, mqtt, tls, http, mirror, profile, point, point_case, repeat,
    clue;
}

std::span<const KeySet* const> all_key_sets();

/// The first kind of map that has this key, or null.
const KeySet* home_of(std::string_view key);

}  // namespace multidrop::config
