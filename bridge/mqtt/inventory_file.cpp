#include "mqtt/inventory_file.hpp"

#include <cstdio>
#include <fstream>
#include <sstream>

#include "base/log.hpp"
#include "base/stable_hash.hpp"

namespace multidrop::mqtt {
namespace {

std::string text_or_empty(const std::string& path) {
    std::ostringstream text;
    text << std::ifstream(path, std::ios::binary).rdbuf();
    return text.str();
}

void replace_file(const std::string& path, const std::string& text) {
    const std::string present = text_or_empty(path);
    if (present == text || has_newer_format(present)) return;
    const std::string temporary = path + ".new";
    std::ofstream file(temporary, std::ios::binary);
    file << text;
    file.close();
    if (file && std::rename(temporary.c_str(), path.c_str()) == 0) return;
    std::remove(temporary.c_str());
    log::debug("MQTT: cannot save the inventory in state_dir");
}

}  // namespace

std::string machine_id() {
    // Cloned images share /etc/machine-id, so the serial number is added.
    const std::string ids =
        text_or_empty("/etc/machine-id") + text_or_empty("/sys/firmware/devicetree/base/serial-number");
    return ids.empty() ? "" : fmt::format("{:08x}", stable_hash(ids));
}

InventoryFile::InventoryFile(const std::string& state_dir, const Topics& topics, TaskQueue& disk)
    : path_(fmt::format("{}/inventory-{:08x}.json", state_dir,
                        stable_hash(topics.inventory() + topics.id("")))),
      disk_(disk) {}

void InventoryFile::load(std::function<Inventory()> initial,
                         std::function<void(std::optional<Inventory>)> loaded) {
    disk_.post([path = path_, initial = std::move(initial), loaded = std::move(loaded)] {
        std::optional<Inventory> found = parse_inventory(text_or_empty(path));
        if (!found) replace_file(path, inventory_payload(initial()));
        loaded(std::move(found));
    });
}

void InventoryFile::save(const Inventory& inventory) {
    disk_.post([path = path_, text = inventory_payload(inventory)] { replace_file(path, text); });
}

}  // namespace multidrop::mqtt
