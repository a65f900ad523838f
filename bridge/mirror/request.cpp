#include "mirror/request.hpp"

namespace multidrop::mirror {
namespace {

constexpr std::size_t protocol_offset = 2;
constexpr std::size_t length_offset = 4;

enum class Form { read, write_one, write_many };

struct Function {
    Table table;
    Form form;
    std::uint16_t max_count;
};

std::optional<Function> function_of(std::uint8_t code) {
    switch (code) {
        case 1: return Function{Table::coil, Form::read, 2000};
        case 2: return Function{Table::discrete, Form::read, 2000};
        case 3: return Function{Table::holding, Form::read, 125};
        case 4: return Function{Table::input, Form::read, 125};
        case 5: return Function{Table::coil, Form::write_one, 1};
        case 6: return Function{Table::holding, Form::write_one, 1};
        case 15: return Function{Table::coil, Form::write_many, 1968};
        case 16: return Function{Table::holding, Form::write_many, 123};
        default: return std::nullopt;
    }
}

std::optional<Bytes> one_value(Table table, ByteView value) {
    if (!holds_bits(table)) return Bytes(value.begin(), value.end());
    if (word_at(value, 0) == 0xFF00) return Bytes{1};
    if (word_at(value, 0) == 0x0000) return Bytes{0};
    return std::nullopt;
}

/// `counted` is a byte count and the bytes.
std::optional<Bytes> many_values(const Location& location, ByteView counted) {
    const std::size_t size = holds_bits(location.table) ? (location.count + 7U) / 8U : location.count * 2U;
    if (counted.size() != size + 1 || counted[0] != size) return std::nullopt;
    const ByteView values = counted.subspan(1);
    if (!holds_bits(location.table)) return Bytes(values.begin(), values.end());
    Bytes bits(location.count);
    for (std::size_t i = 0; i < bits.size(); ++i) bits[i] = values[i / 8] >> (i % 8) & 1;
    return bits;
}

std::optional<Bytes> data_of(Form form, const Location& location, ByteView fields) {
    if (form == Form::write_many) return many_values(location, fields.subspan(4));
    if (fields.size() != 4) return std::nullopt;
    return form == Form::read ? Bytes{} : one_value(location.table, fields.subspan(2));
}

}  // namespace

tl::expected<Bytes, Framer::NoFrame> Framer::next() {
    if (pending_.size() < unit_offset) return tl::unexpected(NoFrame::incomplete);
    const std::size_t size = unit_offset + word_at(pending_, length_offset);
    if (word_at(pending_, protocol_offset) != 0 || size <= function_offset || size > max_frame_size) {
        return tl::unexpected(NoFrame::not_modbus);
    }
    if (pending_.size() < size) return tl::unexpected(NoFrame::incomplete);
    const auto end = pending_.begin() + static_cast<std::ptrdiff_t>(size);
    Bytes frame(pending_.begin(), end);
    pending_.erase(pending_.begin(), end);
    return frame;
}

tl::expected<Request, Exception> parse_request(ByteView frame) {
    const auto function = function_of(frame[function_offset]);
    if (!function) return tl::unexpected(Exception::illegal_function);
    const ByteView fields = frame.subspan(function_offset + 1);
    if (fields.size() < 4) return tl::unexpected(Exception::illegal_value);

    Location location{.table = function->table, .address = word_at(fields, 0)};
    if (function->form != Form::write_one) location.count = word_at(fields, 2);
    if (location.count == 0 || location.count > function->max_count) {
        return tl::unexpected(Exception::illegal_value);
    }
    auto data = data_of(function->form, location, fields);
    if (!data) return tl::unexpected(Exception::illegal_value);
    if (location.address + location.count > 0x10000) return tl::unexpected(Exception::illegal_address);
    return Request{.unit = frame[unit_offset], .location = location, .data = std::move(*data)};
}

}  // namespace multidrop::mirror
