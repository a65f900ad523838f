// Links: model
// The first three bytes choose a point; the rest is tried as its data and as a command for it.
#include <cstdlib>

#include "support/points.hpp"

using namespace multidrop;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size < 3) return 0;
    const auto type = static_cast<Type>(data[0] % names_of(Type{}).size());
    Point point = test::point_of(type, static_cast<ByteOrder>(data[1] % 4));
    if (type == Type::string) point.location.count = 4;
    if (type > Type::string) point.location.table = Table::command;
    point.cases[0].scale = std::array{1.0, 0.1, -2.5, 1e-6}.at(data[2] % 4);
    point.cases[0].unit = *make_unit(std::array{"", "°F", "ft", "Pa"}.at(data[2] / 4 % 4));
    const auto units = static_cast<UnitSystem>(data[2] / 16 % 2);
    const Profile profile{.points = {point}};
    const ByteView input(data + 3, size - 3);

    const auto value = decode(profile, 0, [&](PointIndex) { return input; }, units);
    if (value && (!is_utf8(value->text) || value->text.empty())) std::abort();
    if (value && kind_of(point) == Kind::number &&
        value->text.find_first_not_of("-0123456789.") != std::string::npos) {
        std::abort();
    }
    const auto raw = encode_text(profile, 0, as_text(input), {}, units);
    if (!raw && !is_utf8(raw.error().message)) std::abort();
    // What was accepted must fit: no wrapping round on the way to the wire.
    if (raw && raw_range(point).resolution == 1 && type != Type::string &&
        to_double(unpack(point, pack(point, *raw)).value()) != to_double(*raw)) {
        std::abort();
    }
    return 0;
}
