#include "sim/slave.hpp"

#include "sim/request_parser.hpp"

namespace multidrop::sim {

bool is_addressed(const Instrument& instrument, ByteView frame) {
    const bool is_modbus = instrument.menu().on(Item::modbus);
    // Its other protocol is another profile, which it was not given: it can only fall silent.
    if (is_modbus != (instrument.profile().factory.protocol == Protocol::modbus)) return false;
    return is_modbus ? modbus::is_addressed(instrument, frame) : iseries::is_addressed(instrument, frame);
}

bool is_write(ByteView frame) {
    return is_text_line(frame) ? iseries::is_write(frame) : modbus::is_write(frame);
}

Answer answer(Instrument& instrument, ByteView frame, Misconduct misconduct) {
    return instrument.menu().on(Item::modbus) ? modbus::answer(instrument, frame, misconduct)
                                              : iseries::answer(instrument, frame, misconduct);
}

}  // namespace multidrop::sim
