#include "sim/menu.hpp"

#include <fmt/format.h>

#include "sim/parsing.hpp"

namespace multidrop::sim {
namespace {

template <typename Enum>
int one_of(std::string_view text) {
    if (const auto value = named<Enum>(lower_case(text))) return static_cast<int>(*value);
    const auto names = names_of(Enum{});
    throw std::invalid_argument(fmt::format("{} is not one of {}", excerpt(text), fmt::join(names, ", ")));
}

int microseconds(Duration duration) {
    if (duration > 1min) throw std::invalid_argument("a device waits for at most a minute");
    return static_cast<int>(duration / 1us);
}

}  // namespace

int parse_item(Item item, std::string_view text) {
    switch (item) {
        case Item::address: return whole_number(text, 1, 255);
        case Item::baud: return whole_number(text, 50, 4'000'000);
        case Item::data_bits: return whole_number(text, 7, 8);
        case Item::parity: return one_of<Parity>(text);
        case Item::stop_bits: return whole_number(text, 1, 2);
        case Item::crc: return one_of<Crc>(text);
        case Item::delay:
        case Item::deaf: return microseconds(duration_of(text));
        case Item::interval: return microseconds(duration_of(text)) / 1'000'000;
        case Item::recognition:
            if (text.size() == 1 && text[0] >= ' ' && text[0] <= '~') return text[0];
            throw std::invalid_argument(fmt::format("{} is not one ASCII character", excerpt(text)));
        default: return on_or_off(text) ? 1 : 0;
    }
}

Menu::Menu(const Target& target) {
    Menu& menu = *this;
    menu[Item::address] = target.address;
    menu[Item::baud] = target.line.baud;
    menu[Item::data_bits] = target.line.data_bits;
    menu[Item::parity] = static_cast<int>(target.line.parity);
    menu[Item::stop_bits] = target.line.stop_bits;
    menu[Item::crc] = static_cast<int>(target.crc);
    menu[Item::deaf] = microseconds(target.pause);
    menu[Item::modbus] = target.protocol == Protocol::modbus ? 1 : 0;
    menu[Item::recognition] = static_cast<unsigned char>(target.recognition);
    menu[Item::rs485] = target.point_to_point ? 0 : 1;
    menu[Item::echo] = 1;
    menu[Item::interval] = 1;
}

LineSettings Menu::line() const {
    const Menu& menu = *this;
    return {menu[Item::baud], menu[Item::data_bits], static_cast<Parity>(menu[Item::parity]),
            menu[Item::stop_bits]};
}

}  // namespace multidrop::sim
