#include "bus/pdu.hpp"

#include <algorithm>

namespace multidrop::pdu {
namespace {

/// A function, an address and a value or count: how every write's reply repeats its request.
constexpr std::size_t head_size = 5;

std::size_t data_size(const Location& location) {
    return holds_bits(location.table) ? (location.count + 7U) / 8U : 2U * location.count;
}

Bytes pack_bits(ByteView bits) {
    Bytes packed((bits.size() + 7) / 8);
    for (std::size_t i = 0; i < bits.size(); ++i) packed[i / 8] |= (bits[i] != 0 ? 1U : 0U) << (i % 8);
    return packed;
}

Bytes unpack_bits(ByteView packed, std::size_t count) {
    Bytes bits(count);
    for (std::size_t i = 0; i < count; ++i) bits[i] = packed[i / 8] >> (i % 8) & 1;
    return bits;
}

}  // namespace

std::uint8_t function_of(const Request& request) {
    const Table table = request.location.table;
    switch (request.operation) {
        case Operation::write_single: return holds_bits(table) ? 5 : 6;
        case Operation::write_multiple: return holds_bits(table) ? 15 : 16;
        case Operation::echo_test: return 8;
        case Operation::read: break;
    }
    if (holds_bits(table)) return table == Table::coil ? 1 : 2;
    return table == Table::input ? 4 : 3;
}

Bytes build(const Request& request) {
    const Location& location = request.location;
    const bool bits = holds_bits(location.table);
    Bytes bytes{function_of(request)};
    append_word(bytes, request.operation == Operation::echo_test ? 0 : location.address);
    if (request.operation == Operation::write_single && bits) {
        append_word(bytes, request.data.at(0) != 0 ? 0xFF00 : 0);
    } else if (request.operation == Operation::write_single || request.operation == Operation::echo_test) {
        append_word(bytes, word_at(request.data, 0));
    } else {
        append_word(bytes, location.count);
    }
    if (request.operation == Operation::write_multiple) {
        const Bytes data = bits ? pack_bits(request.data) : request.data;
        bytes.push_back(static_cast<std::uint8_t>(data.size()));
        std::ranges::copy(data, std::back_inserter(bytes));
    }
    return bytes;
}

std::size_t reply_size(const Request& request) {
    return request.operation == Operation::read ? 2 + data_size(request.location) : head_size;
}

Outcome parse(const Request& request, ByteView reply) {
    const std::uint8_t function = function_of(request);
    if (reply.size() == 2 && reply[0] == (function | exception_bit)) {
        return tl::unexpected(Failure{.kind = FailureKind::exception, .code = reply[1]});
    }
    if (reply.empty() || reply[0] != function) return failed(FailureKind::mismatch, "another function");
    if (reply.size() != reply_size(request)) return failed(FailureKind::mismatch, "another length");
    if (request.operation != Operation::read) {
        if (std::ranges::equal(reply, ByteView(build(request)).first(head_size))) return Reply{};
        return failed(FailureKind::mismatch, "another address or value");
    }
    const ByteView data = reply.subspan(2);
    if (reply[1] != data.size()) return failed(FailureKind::mismatch, "another length");
    if (holds_bits(request.location.table)) return Reply{unpack_bits(data, request.location.count)};
    return Reply{{data.begin(), data.end()}};
}

}  // namespace multidrop::pdu
