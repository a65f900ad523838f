#include "yaml_writer/scalars.hpp"

#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <array>

#include "model/text.hpp"

namespace multidrop::yaml {
namespace {

/// Of UTF-8, the bytes of two-byte characters count: Latin, Greek and Cyrillic letters, and signs such as °.
bool is_letter(char c) {
    const auto byte = static_cast<unsigned char>(c);
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (byte >= 0x80 && byte < 0xE0);
}

bool is_duration(std::string_view text) {
    const std::size_t end = text.find_first_not_of("0123456789");
    if (end == 0 || end == std::string_view::npos) return false;
    const std::string_view unit = text.substr(end);
    return unit == "ms" || unit == "s" || unit == "min" || unit == "h";
}

/// yaml-cpp's emitter leaves texts such as `on` and `1.0` bare, so it is not asked.
bool needs_no_quotes(std::string_view text) {
    static constexpr std::array<std::string_view, 9> special{"true", "false", "yes", "no",  "on",
                                                             "off",  "y",     "n",   "null"};
    const auto is_harmless = [](char c) {
        return is_letter(c) || is_digit(c) || c == ' ' || c == '-' || c == '.' || c == '/';
    };
    if (is_duration(text)) return true;
    return !text.empty() && (is_letter(text.front()) || text.front() == '/') && text.back() != ' ' &&
           std::ranges::all_of(text, is_harmless) && text.find("\u00A0") == std::string_view::npos &&
           std::ranges::find(special, lower_case(text)) == special.end();
}

/// As printable(), but line ends and tabs stay.
std::string printable_lines(std::string_view text) {
    std::string clean;
    for (std::size_t end = 0; (end = text.find_first_of("\t\r\n")) != std::string_view::npos;) {
        clean += printable(text.substr(0, end)) + text[end];
        text.remove_prefix(end + 1);
    }
    return clean + printable(text);
}

}  // namespace

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
        text.replace(at, from.size(), to);
    return text;
}

std::string scalar_text(std::string_view text) {
    std::string clean = printable_lines(text);
    if (needs_no_quotes(clean)) return clean;
    YAML::Emitter emitter;
    emitter << YAML::DoubleQuoted << clean;
    // YAML 1.1 takes these two for line ends.
    std::string quoted = replace_all(replace_all(emitter.c_str(), "\u2028", "\\u2028"), "\u2029", "\\u2029");
    // The loader looks for the end of ${NAME:-default} before it knows where the quotes end.
    return quoted.find(":-") == std::string::npos ? quoted : replace_all(quoted, "${", "$\\x7B");
}

std::string comment_lines(std::string_view text, std::string_view indent) {
    std::string rest = replace_all(std::string(text), "\t", " ");
    for (const char* line_end : {"\r\n", "\r", "\u2028", "\u2029"}) rest = replace_all(rest, line_end, "\n");
    for (const char* refused : {"\uFEFF", "\xEF\xBF\xBE", "\xEF\xBF\xBF"})
        rest = replace_all(rest, refused, "\uFFFD");
    std::string lines;
    for (std::size_t start = 0; start < rest.size() || start == 0;) {
        const std::size_t end = std::min(rest.find('\n', start), rest.size());
        lines.append(indent).append("# ").append(
            printable(std::string_view(rest).substr(start, end - start)));
        lines.erase(lines.find_last_not_of(' ') + 1).append("\n");
        start = end + 1;
    }
    return lines;
}

}  // namespace multidrop::yaml
