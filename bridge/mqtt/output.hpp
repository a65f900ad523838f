#pragma once

#include <memory>

#include "model/gateway.hpp"
#include "store/store.hpp"

namespace multidrop {

/// Publishes the store to a broker and takes set-commands from it, on threads of its own.
///
/// Make it after Store::set_site() and before the segments start, so that the first poll becomes telemetry;
/// destroy it after they stop, so that every command's result goes out.
class MqttOutput {
public:
    /// Returns at once, whatever the broker and the disk do.
    MqttOutput(const MqttSettings& settings, const std::string& state_dir, Store& store);
    /// Publishes `offline` and keeps unacknowledged telemetry. A frozen broker delays it by about a second.
    ~MqttOutput();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace multidrop
