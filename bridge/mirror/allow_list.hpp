#pragma once

#include "model/gateway.hpp"

namespace multidrop::mirror {

/// Whether a client at this IPv4 or IPv6 address may connect. An empty list allows all.
bool allows(const std::vector<Network>& networks, const std::string& client);

}  // namespace multidrop::mirror
