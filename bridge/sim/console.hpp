#pragma once

#include "sim/simulator.hpp"

namespace multidrop::sim {

/// Carries out a command such as "lose 1-5 10%" and returns what it has to say, often nothing. Throws
/// std::invalid_argument for a bad command, and std::runtime_error if the system refuses.
std::string execute(Simulator& simulator, std::string_view line);

/// Every command, one a line.
std::string command_help();

}  // namespace multidrop::sim
