#include "model/line.hpp"

#include <fmt/core.h>

namespace multidrop {

std::string describe(const LineSettings& line) {
    const char parity = line.parity == Parity::none ? 'N' : line.parity == Parity::even ? 'E' : 'O';
    return fmt::format("{} {}{}{}", line.baud, line.data_bits, parity, line.stop_bits);
}

Duration wire_time(const LineSettings& line, std::size_t characters) {
    const int bits = 1 + line.data_bits + (line.parity == Parity::none ? 0 : 1) + line.stop_bits;
    return from_seconds(static_cast<double>(characters) * bits / line.baud);
}

Duration frame_silence(const LineSettings& line) {
    return line.baud > 19200 ? 1750us : (wire_time(line, 7) + 1ns) / 2;
}

}  // namespace multidrop
