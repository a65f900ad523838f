#include "import_home_assistant/layout.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "config/scalars.hpp"

namespace multidrop::importing::home_assistant {
namespace {

using Form = Layout::Form;

constexpr int most_registers = most_in_a_read(Table::holding);

/// A value among the bytes that Python's struct module unpacks.
struct Field {
    Form form = Form::signed_integer;
    int bytes = 2;
    int start = 0;
    bool is_little_endian = false;
};

std::optional<Field> field_for_code(char code) {
    constexpr std::string_view codes = "bhilqBHILQefd";
    constexpr std::string_view sizes = "1244812448248";
    const std::size_t at = codes.find(code);
    if (at == std::string_view::npos) return std::nullopt;
    return Field{at < 5    ? Form::signed_integer
                 : at < 10 ? Form::unsigned_integer
                           : Form::floating,
                 sizes[at] - '0'};
}

/// The one value of a format such as ">2xH".
Field parse_structure(const Item& structure, int count) {
    const std::string format = structure.text();
    const auto refuse = [&](std::string_view why) {
        structure.fail(fmt::format("structure {} {}", structure.shown(), why));
    };
    const bool has_prefix = format.find_first_of("<>!=@") == 0;
    const bool is_native = !has_prefix || format[0] == '@';
    std::optional<Field> found;
    int size = 0;
    for (std::size_t at = has_prefix ? 1 : 0; at < format.size(); ++at) {
        if (format[at] == ' ') continue;
        int repeat = is_digit(format[at]) ? 0 : 1;
        for (; is_digit(format[at]) && repeat <= 2 * most_registers; ++at)
            repeat = 10 * repeat + (format[at] - '0');
        if (format[at] == 'x') {
            size += repeat;
            continue;
        }
        const bool is_text = format[at] == 's';
        const auto field = is_text ? Field{Form::text, repeat} : field_for_code(format[at]);
        if (!field || repeat == 0) refuse("has a code that the gateway has no type for");
        if (found || (!is_text && repeat > 1))
            refuse("gives several values in one state, which a point cannot; make a point for each");
        if (is_native && !is_text && (size % field->bytes != 0 || format[at] == 'l' || format[at] == 'L'))
            refuse("depends on the computer; start it with > or <");
        found = Field{field->form, field->bytes, size, !is_text && format[0] != '>' && format[0] != '!'};
        size += field->bytes;
    }
    if (!found) refuse("holds no value");
    if (size != 2 * count) refuse(fmt::format("takes {} bytes, and count gives {}", size, 2 * count));
    if (found->bytes > 1 ? found->start % 2 != 0 || found->bytes % 2 != 0 : found->form == Form::text)
        refuse("has a value that starts or ends in the middle of a register");
    return *found;
}

/// `type` is such as "uint32", or "uint" from the time when `count` gave the size.
Field field_for_type(Draft& draft, std::string_view type, const Item* count) {
    const Form form = type.starts_with("float") ? Form::floating
                      : type.starts_with('u')   ? Form::unsigned_integer
                                                : Form::signed_integer;
    const int registers = count != nullptr ? static_cast<int>(count->whole(most_registers)) : 1;
    if (!is_digit(type.back())) {
        if (registers != 1 && registers != 2 && registers != 4)
            count->fail("count is 1, 2 or 4 for a number");
        return {form, 2 * registers};
    }
    const int bytes = type.ends_with("16") ? 2 : type.ends_with("32") ? 4 : 8;
    if (count != nullptr && 2 * registers != bytes)
        draft.note(Note::Kind::ignored, *count, fmt::format("count, since {} has a size of its own", type));
    return {form, bytes};
}

/// Home Assistant swaps all the registers that it reads, and then unpacks them.
void locate(Layout& layout, const Field& field, std::string_view swap) {
    const auto on_wire = [&](int significance) {
        const int byte =
            field.start + (field.is_little_endian ? field.bytes - 1 - significance : significance);
        const int word = swap.starts_with("word") ? layout.count - 1 - byte / 2 : byte / 2;
        return 2 * word + (swap.ends_with("byte") ? 1 - byte % 2 : byte % 2);
    };
    const bool swaps_bytes = field.bytes > 1 && on_wire(0) > on_wire(1);
    const bool swaps_words = field.bytes > 2 && on_wire(0) > on_wire(2);
    layout.form = field.form;
    layout.bytes = field.bytes;
    layout.offset = std::min(on_wire(0), on_wire(field.bytes - 1)) / 2;
    layout.order = swaps_words ? (swaps_bytes ? "DCBA" : "CDAB") : (swaps_bytes ? "BADC" : "ABCD");
    layout.is_high_byte = on_wire(0) % 2 == 0;
}

}  // namespace

void Layout::add_to(yaml::Value& point) const {
    if (form == Form::text) {
        point.add("type", "string").add("length", width());
    } else {
        const char* family = form == Form::signed_integer   ? "int"
                             : is_integer() || is_float16() ? "uint"
                                                            : "float";
        point.add("type", fmt::format("{}{}", family, 16 * width()));
    }
    if (order != "ABCD") point.add("order", order);
    if (bytes == 1) point.add("bits", is_high_byte ? "8-15" : "0-7");
}

Layout read_layout(Draft& draft) {
    KeyReader& keys = draft.keys;
    const std::string_view type =
        keys.word("data_type",
                  {"int16", "int32", "int64", "uint16", "uint32", "uint64", "float16", "float32", "float64",
                   "string", "custom", "int", "uint", "float"},
                  "int");
    const std::string_view swap = keys.word("swap", {"byte", "word", "word_byte", "none"}, "none");
    Layout layout{.is_custom = type == "custom"};
    Field field;
    if (type == "string" || layout.is_custom) {
        const bool may_lack_count = layout.is_custom && draft.result.entry->old_platform;
        layout.count = static_cast<int>(may_lack_count ? keys.whole("count", most_registers, 1)
                                                       : keys.require("count").whole(most_registers));
        if (layout.count == 0) keys.require("count").fail("count is 0");
        field = layout.is_custom ? parse_structure(keys.require("structure"), layout.count)
                                 : Field{Form::text, 2 * layout.count};
    } else {
        field = field_for_type(draft, type, keys.find("count"));
        layout.count = field.bytes / 2;
    }
    if (const Item* structure = keys.find("structure"); structure != nullptr && !layout.is_custom)
        structure->fail("structure needs \"data_type: custom\"");
    locate(layout, field, swap);
    if (layout.form == Form::text && (layout.order == "CDAB" || layout.order == "DCBA"))
        keys.require("swap").fail("the gateway cannot reverse the registers of a text");
    return layout;
}

std::int64_t read_decimals(Draft& draft, const Layout& layout) {
    constexpr std::int64_t most = 12;
    const std::int64_t wanted =
        draft.keys.whole("precision", 100, layout.is_integer() && !layout.is_custom ? 0 : 2);
    if (wanted > most)
        draft.note(Note::Kind::changed, draft.keys.require("precision"),
                   "its decimals are reduced to the maximum, 12");
    return std::min(wanted, most);
}

}  // namespace multidrop::importing::home_assistant
