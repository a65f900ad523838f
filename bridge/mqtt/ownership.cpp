#include "mqtt/ownership.hpp"

#include <utility>

namespace multidrop::mqtt {
namespace {

/// Far more than a gateway has devices.
constexpr std::size_t max_foreign_names = 100'000;

}  // namespace

Ownership::Ownership(std::string machine, std::string run, std::shared_ptr<const Site> site)
    : machine_(std::move(machine)), run_(std::move(run)) {
    set_site(std::move(site));
}

void Ownership::set_site(std::shared_ptr<const Site> site) {
    if (site == site_) return;
    const Inventory earlier = site_ ? for_disk() : Inventory{};
    site_ = std::move(site);
    configured_.clear();
    for (const auto& slot : site_->segments) {
        for (const Device& device : slot->segment().devices) {
            configured_[device.name] = &device;
            found_.erase(device.name);
            others_.erase(device.name);
        }
    }
    stale_.clear();
    add_stale(earlier);
}

void Ownership::add_stale(const Inventory& earlier) {
    earlier_ports_.insert(earlier.ports.begin(), earlier.ports.end());
    if (earlier.devices.empty()) return;
    const Inventory present = inventory_of(*site_, true);
    for (const auto& [device, points] : earlier.devices) {
        const auto kept = present.devices.find(device);
        if (kept == present.devices.end() && shared_.contains(device)) {
            add_other(device);
            continue;
        }
        if (kept == present.devices.end()) stale_[device];
        for (const std::string& point : points) {
            if (kept == present.devices.end() || !kept->second.contains(point)) stale_[device].insert(point);
        }
    }
}

void Ownership::add_saved(const Inventory& saved) {
    for (const std::string& device : saved.others) add_other(device);
    // The disk may be a copy of another board's.
    if (!saved.machine.empty() && !machine_.empty() && saved.machine != machine_) {
        for (const auto& [device, points] : saved.devices) add_other(device);
        return;
    }
    add_stale(saved);
    for (const auto& [device, count] : saved.parts) add_parts(device, count);
    saved_ = saved;
    for (auto& [device, points] : saved_->devices) points.clear();
}

bool Ownership::add_published(const std::string& payload, bool retained, bool first_connection) {
    const std::optional<Inventory> published = parse_inventory(payload);
    if (!published || published->run == run_ || (retained && payload == earlier_payload_)) return false;
    for (const std::string& device : published->others) {
        if (!stale_.contains(device)) add_other(device);
    }
    const bool ours = same_gateway(*published, for_broker()) || (saved_ && same_gateway(*published, *saved_));
    if (ours && retained && first_connection) {
        earlier_payload_ = payload;
        for (const auto& [device, points] : published->devices) add_found(device);
        return false;
    }
    for (const auto& [device, points] : published->devices) {
        if (configured_.contains(device)) shared_.insert(device);
        stale_.erase(device);
        add_other(device);
    }
    // Once for each run, or two gateways would answer each other for ever.
    return other_runs_.size() < max_foreign_names && other_runs_.insert(published->run).second;
}

void Ownership::add_other(const std::string& device) {
    if (configured_.contains(device) || others_.size() >= max_foreign_names) return;
    others_.insert(device);
    found_.erase(device);
}

void Ownership::add_found(const std::string& device) {
    if (configured_.contains(device) || others_.contains(device) || found_.size() >= max_foreign_names)
        return;
    found_.insert(device);
}

bool Ownership::add_parts(const std::string& device, std::size_t count) {
    if (count <= parts(device)) return false;
    parts_[device] = count;
    return true;
}

std::size_t Ownership::parts(const std::string& device) const {
    const auto found = parts_.find(device);
    return found == parts_.end() ? 1 : found->second;
}

void Ownership::cleaned(const std::string& device) {
    if (!configured_.contains(device)) parts_.erase(device);
    stale_.erase(device);
    found_.erase(device);
}

const Device* Ownership::configured(const std::string& device) const {
    const auto found = configured_.find(device);
    return found == configured_.end() ? nullptr : found->second;
}

bool Ownership::is_shared(const std::string& device) const {
    return device.empty() ? !others_.empty() || !other_runs_.empty() : shared_.contains(device);
}

Inventory Ownership::for_broker() const {
    Inventory inventory = inventory_of(*site_, false);
    inventory.machine = machine_;
    inventory.run = run_;
    inventory.others = others_;
    inventory.shared = !other_runs_.empty();
    return inventory;
}

Inventory Ownership::for_disk() const {
    Inventory inventory = inventory_of(*site_, true);
    inventory.machine = machine_;
    inventory.others = others_;
    inventory.parts = parts_;
    inventory.ports.insert(earlier_ports_.begin(), earlier_ports_.end());
    for (const auto& [device, points] : stale_)
        inventory.devices[device].insert(points.begin(), points.end());
    return inventory;
}

}  // namespace multidrop::mqtt
