#include "base/version.hpp"

namespace multidrop {

std::string_view version() {
    return MULTIDROP_VERSION;
}

}  // namespace multidrop
