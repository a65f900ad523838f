#pragma once

#include <charconv>
#include <optional>
#include <stdexcept>

#include "model/text.hpp"
#include "model/time.hpp"

/// The pieces of flags, commands and files. Bad text throws std::invalid_argument, in words for the user.
namespace multidrop::sim {

template <typename Number>
std::optional<Number> to_number(std::string_view text) {
    Number number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
    return number;
}

/// Empty pieces are left out.
std::vector<std::string> split(std::string_view text, char separator);

int whole_number(std::string_view text, int min, int max);
bool on_or_off(std::string_view text);
Duration duration_of(std::string_view text);

/// The first two characters, if they are hex digits.
std::optional<std::uint8_t> hex_pair(std::string_view text);

/// "01 03" or "0103".
Bytes hex_bytes(std::string_view text);

/// "7" or "1-30", as first and last.
std::pair<int, int> address_range(std::string_view text);

}  // namespace multidrop::sim
