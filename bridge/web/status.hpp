#pragma once

#include <set>

#include "web/trends.hpp"

namespace multidrop::web {

/// Names of the devices whose points, with their trends, are wanted.
using Detail = std::set<std::string>;

/// The JSON of /api/v1/status. With no `detail`, every device has its points and none has trends.
std::string render_status(const Store& store, const Trends& trends, const std::optional<Detail>& detail);

}  // namespace multidrop::web
