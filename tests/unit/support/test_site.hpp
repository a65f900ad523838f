#pragma once

#include "store/store.hpp"

/// A store that is filled directly, for tests of the outputs.
namespace multidrop::test {

inline Point number_point(std::string name, std::uint16_t address, std::string_view unit = "",
                          double scale = 0.1, std::optional<Quantity> quantity = {}) {
    return {.name = std::move(name),
            .location = {.address = address},
            .type = Type::int16,
            .cases = {Case{.scale = scale, .unit = make_unit(unit, quantity).value()}}};
}

inline Device device_with(std::string name, std::uint8_t address, Profile profile) {
    Device device = make_device(std::move(name), SharedProfile(std::move(profile)));
    device.target.address = address;
    device.mirror_unit = address;
    return device;
}

inline Reading good_reading(std::string text, double metric) {
    return {.quality = Quality::good, .value = {std::move(text), metric}, .read_at = Clock::now()};
}

/// Makes the store the gateway "plant" with the one segment "roof".
inline std::shared_ptr<SegmentSlot> install(Store& store, std::vector<Device> devices) {
    auto slot = std::make_shared<SegmentSlot>(
        Segment{.name = "roof", .port = {.text = "/dev/ttyUSB0"}, .devices = std::move(devices)});
    store.set_site({.gateway = "plant", .segments = {slot}});
    return slot;
}

inline DeviceState online_with(std::vector<Reading> readings) {
    return {.online = true, .readings = std::move(readings), .polls = 1};
}

inline void publish(Store& store, std::size_t device, DeviceState state) {
    store.publish(
        {store.site()->segments.at(0), device, std::make_shared<const DeviceState>(std::move(state))});
}

}  // namespace multidrop::test
