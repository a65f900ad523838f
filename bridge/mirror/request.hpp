#pragma once

#include "model/point.hpp"
#include "model/text.hpp"

/// From a client's bytes to checked requests. libmodbus's own receiver blocks, and trusts lengths.
namespace multidrop::mirror {

inline constexpr std::size_t max_frame_size = 260;
inline constexpr std::size_t unit_offset = 6;
inline constexpr std::size_t function_offset = 7;

/// Modbus exception codes. A device's own code is passed on too.
enum class Exception : std::uint8_t {
    illegal_function = 0x01,
    illegal_address = 0x02,
    illegal_value = 0x03,
    device_failure = 0x04,
    busy = 0x06,
    unknown_unit = 0x0A,
    no_answer = 0x0B,
};

/// Cuts a stream into frames by their MBAP headers.
class Framer {
public:
    enum class NoFrame {
        incomplete,
        not_modbus,  ///< For good: nothing shows where a next frame would start.
    };

    void feed(ByteView bytes) { pending_.insert(pending_.end(), bytes.begin(), bytes.end()); }

    /// A whole frame, which has at least a unit and a function.
    tl::expected<Bytes, NoFrame> next();

    bool empty() const { return pending_.empty(); }

private:
    Bytes pending_;
};

struct Request {
    std::uint8_t unit = 0;
    Location location;
    Bytes data;  ///< What to write, in the form that Location describes. Empty for a read.

    bool is_write() const { return !data.empty(); }
    bool operator==(const Request&) const = default;
};

/// Checks the function, the lengths and the quantity of a frame from the Framer.
tl::expected<Request, Exception> parse_request(ByteView frame);

}  // namespace multidrop::mirror
