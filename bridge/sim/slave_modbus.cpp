#include <algorithm>

#include "bus/crc.hpp"
#include "sim/slave.hpp"

namespace multidrop::sim::modbus {
namespace {

constexpr int illegal_function = 1;
constexpr int illegal_address = 2;
constexpr int illegal_value = 3;

/// What follows the function code in a reply, or an exception code.
using Outcome = tl::expected<Bytes, int>;

Table table_of(int function, const Profile& profile) {
    if (function == 1 || function == 5 || function == 15) return Table::coil;
    if (function == 2) return Table::discrete;
    // A device with no input registers that takes function 4 has one table under both numbers.
    const bool has_inputs = std::ranges::any_of(
        profile.points, [](const Point& point) { return point.location.table == Table::input; });
    return function == 4 && has_inputs ? Table::input : Table::holding;
}

bool exists(const Profile& profile, const Location& location) {
    const int stride = profile.stride(location.table);
    return location.address % stride == 0 && location.address + location.count * stride <= 0x10000;
}

bool is_readable(const Instrument& instrument, const Location& location) {
    const Profile& profile = instrument.profile();
    for (int i = 0; i < location.count; ++i) {
        const Location one{location.table,
                           static_cast<std::uint16_t>(location.address + i * profile.stride(location.table))};
        const bool listed = std::ranges::any_of(profile.points, [&](const Point& point) {
            return point.role != Role::action && overlaps(profile, point.location, one);
        });
        const bool spare = !instrument.menu().on(Item::holes) &&
                           instrument.behaviour().spare.contains({one.table, one.address});
        if (!listed && !spare) return false;
    }
    return true;
}

Outcome read(const Instrument& instrument, Table table, ByteView body) {
    if (body.size() != 4) return tl::unexpected(illegal_value);
    const Location location{table, word_at(body, 0), word_at(body, 2)};
    if (location.count == 0 || location.count > (holds_bits(table) ? 2000 : instrument.profile().max_read)) {
        return tl::unexpected(illegal_value);
    }
    if (!exists(instrument.profile(), location) || !is_readable(instrument, location)) {
        return tl::unexpected(illegal_address);
    }
    Bytes data = instrument.stored().read(location);
    if (holds_bits(table)) {
        Bytes packed((data.size() + 7) / 8);
        for (std::size_t i = 0; i < data.size(); ++i) packed[i / 8] |= (data[i] != 0 ? 1U : 0U) << i % 8;
        data = packed;
    }
    data.insert(data.begin(), static_cast<std::uint8_t>(data.size()));
    return data;
}

/// The data of a write in the model's form. Nothing if the request contradicts itself.
std::optional<Bytes> data_of(int function, ByteView body) {
    if (function == 5 || function == 6) {
        if (body.size() != 4) return std::nullopt;
        if (function == 6) return Bytes{body[2], body[3]};
        if (word_at(body, 2) != 0xFF00 && word_at(body, 2) != 0) return std::nullopt;
        return Bytes{static_cast<std::uint8_t>(body[2] & 1U)};
    }
    if (body.size() < 6) return std::nullopt;
    const std::size_t count = word_at(body, 2);
    const ByteView sent = body.subspan(5);
    if (body[4] != sent.size() || sent.size() != (function == 15 ? (count + 7) / 8 : 2 * count))
        return std::nullopt;
    if (function == 16) return Bytes(sent.begin(), sent.end());
    Bytes bits(count);
    for (std::size_t i = 0; i < count; ++i) bits[i] = sent[i / 8] >> i % 8 & 1U;
    return bits;
}

Outcome write(Instrument& instrument, int function, ByteView body, bool forget, Answer& result) {
    const auto data = data_of(function, body);
    if (!data) return tl::unexpected(illegal_value);
    const Table table = table_of(function, instrument.profile());
    const auto count = static_cast<std::uint16_t>(holds_bits(table) ? data->size() : data->size() / 2);
    const Location location{table, word_at(body, 0), count};
    if (!exists(instrument.profile(), location)) return tl::unexpected(illegal_address);
    const auto change = instrument.check(location, *data, Reach::both);
    if (!change) return tl::unexpected(static_cast<int>(change.error()));
    if (!forget) instrument.apply(*change);
    result.written = change->points;
    return Bytes(body.begin(), body.begin() + 4);
}

Outcome perform(Instrument& instrument, ByteView frame, Misconduct misconduct, Answer& result) {
    const int function = frame[1];
    const ByteView body = frame.subspan(2, frame.size() - 4);
    if (misconduct.refusal != 0) return tl::unexpected(misconduct.refusal);
    if (!instrument.behaviour().functions.contains(function)) return tl::unexpected(illegal_function);
    if (is_write(frame)) return write(instrument, function, body, misconduct.forget, result);
    if (function >= 1 && function <= 4)
        return read(instrument, table_of(function, instrument.profile()), body);
    if (function == 8) return Bytes(body.begin(), body.end());
    return tl::unexpected(illegal_function);
}

}  // namespace

bool is_write(ByteView frame) {
    return frame.size() >= 4 && (frame[1] == 5 || frame[1] == 6 || frame[1] == 15 || frame[1] == 16);
}

bool is_addressed(const Instrument& instrument, ByteView frame) {
    if (frame.size() < 4) return false;
    const bool meant = frame[0] == 0 ? instrument.profile().broadcast && is_write(frame)
                                     : frame[0] == instrument.menu()[Item::address];
    return meant && crc_matches(instrument.menu().crc(), frame);
}

Answer answer(Instrument& instrument, ByteView frame, Misconduct misconduct) {
    Answer result;
    const Outcome outcome = perform(instrument, frame, misconduct, result);
    result.refused = !outcome;
    if (frame[0] == 0) return result;
    result.reply = outcome ? *outcome : Bytes{static_cast<std::uint8_t>(outcome.error())};
    result.reply.insert(result.reply.begin(),
                        {frame[0], static_cast<std::uint8_t>(frame[1] | (outcome ? 0U : 0x80U))});
    append_crc(instrument.menu().crc(), result.reply);
    return result;
}

Bytes sample_request(const Instrument& instrument) {
    for (const Point& point : instrument.profile().points) {
        const Location& location = point.location;
        if (point.role == Role::action || location.table == Table::command) continue;
        constexpr std::array<std::uint8_t, 4> read_functions{3, 4, 1, 2};
        Bytes frame{static_cast<std::uint8_t>(instrument.menu()[Item::address]),
                    read_functions.at(static_cast<std::size_t>(location.table))};
        append_word(frame, location.address);
        append_word(frame, location.count);
        append_crc(instrument.menu().crc(), frame);
        return frame;
    }
    return {};
}

}  // namespace multidrop::sim::modbus
