#pragma once

#include <string_view>

namespace multidrop {

std::string_view version();

}  // namespace multidrop
