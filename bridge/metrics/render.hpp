#pragma once

#include <string>

#include "store/store.hpp"

namespace multidrop {

/// Everything in the store, in Prometheus's text format. Safe from any thread.
std::string render_metrics(const Store& store);

}  // namespace multidrop
