#pragma once

#include <string>

namespace multidrop {

/// Why a serial port did not open, and what to do about it.
std::string explain_open_failure(const std::string& path, int error);

}  // namespace multidrop
