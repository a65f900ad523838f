#pragma once

#include <optional>
#include <string_view>

namespace multidrop::web {

/// The content of the file with this name in page/, as it was at build time.
std::optional<std::string_view> find_asset(std::string_view name);

}  // namespace multidrop::web
