#pragma once

#include "sim/instrument.hpp"

/// How an instrument answers in each protocol.
namespace multidrop::sim {

/// What a test may make a device do in place of its duty.
struct Misconduct {
    int refusal = 0;      ///< Answer with this exception or error number.
    bool forget = false;  ///< Accept a write and change nothing.
};

struct Answer {
    Bytes reply;  ///< Empty where the protocol has none.
    bool refused = false;
    std::vector<PointIndex> written;
};

/// Whether the frame is sound, in the instrument's protocol, and for it or for all.
bool is_addressed(const Instrument& instrument, ByteView frame);

/// Whether a frame of either protocol asks for a change, whoever it is for.
bool is_write(ByteView frame);

/// For a frame that is addressed to the instrument.
Answer answer(Instrument& instrument, ByteView frame, Misconduct misconduct = {});

namespace modbus {
bool is_addressed(const Instrument& instrument, ByteView frame);
bool is_write(ByteView frame);
Answer answer(Instrument& instrument, ByteView frame, Misconduct misconduct);

/// A request that the instrument answers, as another master might send it. Empty if there is none.
Bytes sample_request(const Instrument& instrument);
}  // namespace modbus

namespace iseries {
bool is_addressed(const Instrument& instrument, ByteView frame);
bool is_write(ByteView frame);
Answer answer(Instrument& instrument, ByteView frame, Misconduct misconduct);

/// What it sends unasked in continuous mode.
Bytes stream_line(const Instrument& instrument);
}  // namespace iseries

}  // namespace multidrop::sim
