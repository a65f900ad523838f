#include "sim/parsing.hpp"

#include <fmt/core.h>

#include "config/load.hpp"

namespace multidrop::sim {

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> pieces;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find(separator), text.size());
        if (const std::string_view piece = trim(text.substr(0, end)); !piece.empty())
            pieces.emplace_back(piece);
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return pieces;
}

int whole_number(std::string_view text, int min, int max) {
    const auto number = to_number<int>(text);
    if (number && *number >= min && *number <= max) return *number;
    throw std::invalid_argument(
        fmt::format("{} is not a whole number from {} to {}", excerpt(text), min, max));
}

bool on_or_off(std::string_view text) {
    const std::string word = lower_case(text);
    if (word == "on" || word == "true") return true;
    if (word == "off" || word == "false") return false;
    throw std::invalid_argument(fmt::format("{} is neither on nor off", excerpt(text)));
}

Duration duration_of(std::string_view text) {
    if (text == "0" || text == "off") return {};
    const auto duration = parse_duration(text);
    if (!duration) throw std::invalid_argument(duration.error());
    return *duration;
}

std::optional<std::uint8_t> hex_pair(std::string_view text) {
    text = text.substr(0, 2);
    std::uint8_t value = 0;
    const char* end = std::from_chars(text.data(), text.data() + text.size(), value, 16).ptr;
    return end - text.data() == 2 ? std::optional(value) : std::nullopt;
}

Bytes hex_bytes(std::string_view text) {
    Bytes bytes;
    for (std::string_view rest = trim(text); !rest.empty(); rest = trim(rest.substr(2))) {
        const auto byte = hex_pair(rest);
        if (!byte) {
            throw std::invalid_argument(fmt::format("{} is not bytes in hex, such as 01 F4", excerpt(text)));
        }
        bytes.push_back(*byte);
    }
    return bytes;
}

std::pair<int, int> address_range(std::string_view text) {
    const std::size_t dash = text.find('-');
    const int first = whole_number(text.substr(0, dash), 1, 255);
    return {first, dash == std::string_view::npos ? first : whole_number(text.substr(dash + 1), first, 255)};
}

}  // namespace multidrop::sim
