#pragma once

#include "mqtt/task_queue.hpp"
#include "mqtt_messages/inventory.hpp"
#include "mqtt_messages/topics.hpp"

namespace multidrop::mqtt {

/// A hash of the system's id and the board's serial number. Empty if neither can be read.
std::string machine_id();

/// The gateway's own copy of its inventory, in `state_dir`. The work is done on the thread that runs `disk`.
/// A failure is no error, since the broker has a copy too. A later release's file is left untouched.
class InventoryFile {
public:
    InventoryFile(const std::string& state_dir, const Topics& topics, TaskQueue& disk);

    /// Both functions run on the disk's thread. If there is no usable file, the result of `initial` is saved.
    void load(std::function<Inventory()> initial, std::function<void(std::optional<Inventory>)> loaded);
    /// Writes only if the content differs.
    void save(const Inventory& inventory);

private:
    std::string path_;
    TaskQueue& disk_;
};

}  // namespace multidrop::mqtt
