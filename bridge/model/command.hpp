#pragma once

#include <functional>
#include <variant>

#include "model/reading.hpp"
#include "model/text.hpp"

namespace multidrop {

/// A point by name and a value in the user's units and words.
struct SetText {
    std::string point;
    std::string text;
};

/// Consecutive points by position, as the mirror's engineering view has them.
struct SetMetric {
    PointIndex first = 0;
    std::vector<double> values;
};

/// The device's own registers or coils, as the mirror's native view has them.
struct SetRaw {
    Location location;
    Bytes data;
};

struct Refusal {
    enum class Reason : std::uint8_t {
        no_such_point,  ///< Unknown, off, read-only, or not applicable in the device's present mode.
        not_allowed,    ///< Writes are switched off, or it is a service point.
        bad_value,
        unreachable,  ///< Offline, or no reply.
        rejected,     ///< The device answered with `exception`, or did not take the value.
        busy,         ///< Superseded, the queue is full, or the segment is stopping.
    };

    Reason reason = Reason::bad_value;
    std::string message;
    std::uint8_t exception = 0;  ///< The device's own Modbus exception code, if it gave one.
};

struct Written {
    std::optional<Value> value;  ///< As read back. An action has none.
    std::string note;            ///< What the user should know, if anything.
    bool reset_pending = false;
};

using CommandResult = tl::expected<Written, Refusal>;

struct Command {
    std::size_t device = 0;  ///< Position in its segment.
    std::variant<SetText, SetMetric, SetRaw> change;
    std::string source;  ///< For the log: "MQTT", "mirror client 192.0.2.7".
    /// Called exactly once, on the submitting thread or the segment's. It must not block.
    std::function<void(const CommandResult&)> done;
};

}  // namespace multidrop
