#include "mirror/allow_list.hpp"

#include <arpa/inet.h>

#include <algorithm>
#include <array>

namespace multidrop::mirror {
namespace {

bool contains(const Network& network, const std::string& client) {
    const bool ipv6 = network.address.find(':') != std::string::npos;
    const int family = ipv6 ? AF_INET6 : AF_INET;
    std::array<std::uint8_t, sizeof(in6_addr)> ours{};
    std::array<std::uint8_t, sizeof(in6_addr)> theirs{};
    if (inet_pton(family, network.address.c_str(), ours.data()) != 1) return false;
    if (inet_pton(family, client.c_str(), theirs.data()) != 1) return false;
    for (int bit = 0; bit < std::min(network.prefix_length, ipv6 ? 128 : 32); ++bit) {
        if ((ours[bit / 8] ^ theirs[bit / 8]) & 0x80 >> bit % 8) return false;
    }
    return true;
}

}  // namespace

bool allows(const std::vector<Network>& networks, const std::string& client) {
    return networks.empty() ||
           std::ranges::any_of(networks, [&](const Network& network) { return contains(network, client); });
}

}  // namespace multidrop::mirror
