#pragma once

#include "config/node.hpp"
#include "model/device.hpp"

namespace multidrop::config {

/// What a profile's files say, after `extends`, and before any of it is interpreted.
struct ProfileText {
    std::string name;
    Node settings;  ///< A map of every key but `extends` and `points`.
    std::vector<Node> points;

    /// Lays a file, or a device's own keys, over what is there.
    void add(const Node& layer, Problems& problems);
};

/// Nothing if it has problems.
std::optional<Profile> read_profile(const ProfileText& text, Problems& problems);

}  // namespace multidrop::config
