#pragma once

#include "config/problems.hpp"
#include "config/scalars.hpp"

/// From a file as an editor saved it to text that a YAML parser reads as it was meant.
namespace multidrop::config {

/// An error is the reason alone: "No such file or directory".
Parsed<std::string> read_file(const std::string& path, std::size_t max_bytes);

/// UTF-8 with LF line ends and no byte-order mark. Bytes of a legacy code page are left as they are,
/// since they do no harm in a comment. Throws a Problem.
std::string decode_text(std::string_view bytes, const Place& start);

/// Throws a Problem for the slips that the parser would report far from their cause, or not at all: a tab
/// or a no-break space as indentation, and a quote or a bracket that is not closed.
void check_layout(std::string_view text, const Place& start);

}  // namespace multidrop::config
