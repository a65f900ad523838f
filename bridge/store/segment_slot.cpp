#include "store/segment_slot.hpp"

#include <map>

#include "base/log.hpp"
#include "store/task_rules.hpp"

namespace multidrop {
namespace {

std::string describe(const Device& device, const Command& command) {
    if (const auto* set = std::get_if<SetText>(&command.change)) {
        const std::string point = device.profile->find(set->point) ? set->point : excerpt(set->point);
        return fmt::format("{}/{} = {}", device.name, point, excerpt(set->text));
    }
    if (const auto* set = std::get_if<SetRaw>(&command.change)) {
        const int stride = device.profile->stride(set->location.table);
        return fmt::format("{} {} = {}", device.name, describe(set->location, stride), to_hex(set->data));
    }
    const auto& set = std::get<SetMetric>(command.change);
    std::string text;
    for (std::size_t i = 0; i < set.values.size(); ++i) {
        const PointIndex index = set.first + i;
        text +=
            fmt::format("{}{}/{} = {}", i == 0 ? "" : ", ", device.name,
                        index < device.points().size() ? device.points()[index].name : "?", set.values[i]);
    }
    return text;
}

std::string describe_write(const Segment& segment, const ExchangeTask& task) {
    const Request& request = task.request;
    const std::string data =
        request.location.table == Table::command ? excerpt(as_text(request.data)) : to_hex(request.data);
    return fmt::format("write segment {} address {} {} = {} from {}", segment.name, task.target.address,
                       describe(request.location), data, task.source);
}

CommandResult as_command_result(const TaskResult& result) {
    if (result.refusal) return tl::unexpected(*result.refusal);
    if (result.outcome) return Written{};
    return tl::unexpected(Refusal{Refusal::Reason::unreachable, describe(result.outcome.error())});
}

void record(SegmentState& state, const CommandResult& result) {
    if (result) {
        ++state.writes_done;
    } else if (result.error().reason == Refusal::Reason::unreachable ||
               result.error().reason == Refusal::Reason::rejected) {
        ++state.writes_failed;
    } else {
        ++state.writes_refused;
    }
}

DeviceState unread_state(const Device& device) {
    DeviceState unread{.readings = std::vector<Reading>(device.points().size())};
    for (PointIndex index = 0; index < device.points().size(); ++index) {
        const Point& point = device.points()[index];
        if (!device.enabled[index] || point.role == Role::action) continue;
        for (const Location& location : locations_of(point))
            unread.registers.map(location, device.profile->stride(location.table));
    }
    for (const Block& block : device.profile->blocks)
        unread.registers.map(block.location, device.profile->stride(block.location.table));
    return unread;
}

}  // namespace

/// Devices with the same points share one state until each is read.
SegmentSlot::SegmentSlot(Segment segment) : segment_(std::move(segment)), devices_(segment_.devices.size()) {
    std::map<std::pair<const Profile*, std::vector<bool>>, std::shared_ptr<const DeviceState>> states;
    for (std::size_t i = 0; i < devices_.size(); ++i) {
        const Device& device = segment_.devices[i];
        std::shared_ptr<const DeviceState>& unread = states[{&*device.profile, device.enabled}];
        if (!unread) unread = std::make_shared<const DeviceState>(unread_state(device));
        devices_[i].set(unread);
    }
}

std::shared_ptr<const DeviceState> SegmentSlot::device_state(std::size_t device) const {
    return devices_.at(device).get();
}

std::shared_ptr<const DeviceState> SegmentSlot::set_device_state(std::size_t device,
                                                                 std::shared_ptr<const DeviceState> next) {
    return devices_.at(device).set(std::move(next));
}

void SegmentSlot::submit(Command command, CommandQueue::Scope scope) {
    std::string what = fmt::format("write {} from {}", describe(segment_.devices.at(command.device), command),
                                   command.source);
    command.done = [this, what = std::move(what),
                    done = std::move(command.done)](const CommandResult& result) {
        state.update([&](SegmentState& counts) { record(counts, result); });
        if (!result) {
            log::warning("{} failed: {}", what, result.error().message);
        } else {
            log::info("{}: {}{}{}", what, result->value ? "read back " + result->value->text : "done",
                      result->note.empty() ? "" : "; ", result->note);
        }
        done(result);
    };
    if (segment_.port.listen_only) return command.done(tl::unexpected(listen_only_refusal(segment_)));
    commands_.push(std::move(command), scope);
}

TaskHandle SegmentSlot::submit(ExchangeTask task) {
    if (task.request.is_write()) {
        std::string what = describe_write(segment_, task);
        task.done = [this, what = std::move(what), done = std::move(task.done)](const TaskResult& result) {
            const CommandResult written = as_command_result(result);
            state.update([&](SegmentState& counts) { record(counts, written); });
            if (written) {
                log::info("{}: {}", what, result.acknowledged ? "done" : "sent");
            } else {
                log::warning("{} failed: {}", what, written.error().message);
            }
            done(result);
        };
    }
    TaskHandle handle;
    if (auto refusal = task_refusal(*this, task)) {
        task.done(refused_task(std::move(*refusal)));
    } else {
        commands_.push(QueuedTask{std::move(task), handle});
    }
    return handle;
}

}  // namespace multidrop
