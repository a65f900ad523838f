#include "control/session.hpp"

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include <algorithm>

#include "base/log.hpp"
#include "base/stable_hash.hpp"
#include "model/permission.hpp"
#include "store/task_rules.hpp"

namespace multidrop::control {
namespace {

/// A client that takes nothing for this long is dropped.
constexpr Duration longest_stall = 10s;
constexpr std::size_t max_waiting_frames = 1000;
/// How soon a trace notices a reload.
constexpr Duration site_check_interval = 100ms;

std::uint32_t id_of(const Port& port) {
    if (port.transport == Transport::serial) return stable_hash(port.text);
    return stable_hash(
        fmt::format("{} {} {}", static_cast<int>(port.transport), lower_case(port.host), port.tcp_port));
}

ServiceInfo describe_service(const Site& site, const std::string& config_file) {
    ServiceInfo service{.config_file = config_file};
    for (const auto& slot : site.segments) {
        const Port& port = slot->segment().port;
        struct stat node = {};
        const bool exists = port.transport == Transport::serial && stat(port.text.c_str(), &node) == 0 &&
                            S_ISCHR(node.st_mode);
        service.segments.push_back({slot->segment().name, id_of(port), port, exists ? node.st_rdev : 0,
                                    slot->state.get().port_problem.empty(), configured_devices(*slot)});
    }
    return service;
}

std::optional<std::size_t> device_at(const Segment& segment, const Target& target) {
    const auto found = std::ranges::find_if(segment.devices, [&](const Device& device) {
        const Target& own = device.target;
        return own.protocol == target.protocol && own.point_to_point == target.point_to_point &&
               (own.point_to_point || own.address == target.address);
    });
    if (found == segment.devices.end()) return std::nullopt;
    return found - segment.devices.begin();
}

/// Whether the requests to both would be the same on the wire. Behind a server, the line is the server's.
bool is_sent_alike(const Target& one, const Target& other, Transport transport) {
    return (transport != Transport::serial || one.line == other.line) && one.crc == other.crc &&
           one.recognition == other.recognition;
}

/// The segments on a port. The one that has the target comes first.
std::vector<std::shared_ptr<SegmentSlot>> slots_for(const Site& site, const ControlRequest& request) {
    std::vector<std::shared_ptr<SegmentSlot>> slots;
    for (const auto& slot : site.segments) {
        if (id_of(slot->segment().port) != request.port) continue;
        slots.insert(device_at(slot->segment(), request.task.target) ? slots.begin() : slots.end(), slot);
    }
    return slots;
}

std::string source_of(int socket) {
    ucred peer{};
    socklen_t size = sizeof peer;
    if (getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0) return "the command line";
    return fmt::format("the command line (user {}, process {})", peer.uid, peer.pid);
}

/// Frames on their way from the segments' threads to a client.
class FrameQueue {
public:
    void push(const std::string& segment, const TracedFrame& frame) {
        const std::lock_guard lock(mutex_);
        if (waiting_.size() >= max_waiting_frames) {
            ++dropped_;
            return;
        }
        if (waiting_.empty()) arrived.signal();
        waiting_.push_back({segment, frame, std::exchange(dropped_, 0)});
    }

    struct Entry {
        std::string segment;
        TracedFrame frame;
        std::uint64_t dropped = 0;
    };
    std::vector<Entry> take_all() {
        const std::lock_guard lock(mutex_);
        if (!waiting_.empty()) arrived.clear();
        return std::exchange(waiting_, {});
    }

    Wakeup arrived;

private:
    std::mutex mutex_;
    std::vector<Entry> waiting_;
    std::uint64_t dropped_ = 0;
};

/// Empty if there is no such device.
std::vector<FrameFeed::Subscription> follow(const Site& site, const std::string& device, FrameQueue& queue) {
    std::vector<FrameFeed::Subscription> subscriptions;
    for (const auto& slot : site.segments) {
        const Segment& segment = slot->segment();
        const auto found = std::ranges::find(segment.devices, device, &Device::name);
        if (!device.empty() && found == segment.devices.end()) continue;
        const int address = device.empty() ? -1 : found->target.address;
        subscriptions.push_back(
            slot->frames.subscribe([&queue, name = segment.name, address](const TracedFrame& frame) {
                if (address < 0 || frame.address == address) queue.push(name, frame);
            }));
    }
    return subscriptions;
}

/// The task's point, if a set-command to it would do the same. The segment would take the value in its own
/// units, and send it with its own line settings.
std::optional<PointIndex> command_point(const Segment& segment, const Device& device,
                                        const ExchangeTask& task, UnitSystem units) {
    const auto index = point_with_signature(device, task.point);
    if (!index || !is_sent_alike(device.target, task.target, segment.port.transport)) return std::nullopt;
    const Point& point = device.points()[*index];
    return shown_unit(point, units) == shown_unit(point, device.units) ? index : std::nullopt;
}

}  // namespace

/// A reply that another thread gives. Copies share it, so it may be given after the client has gone.
class Session::Answer {
public:
    void give(ControlReply reply) const {
        shared_->reply.set(std::move(reply));
        shared_->given.signal();
    }
    std::optional<ControlReply> get() const { return shared_->reply.get(); }
    const Wakeup& given() const { return shared_->given; }

private:
    struct Shared {
        Guarded<std::optional<ControlReply>> reply;
        Wakeup given;
    };
    std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

Session::Session(LineChannel& channel, const Store& store, const ServiceHooks& hooks, const Wakeup& stop)
    : channel_(channel), store_(store), hooks_(hooks), stop_(stop) {}

bool Session::send(ControlReply reply) {
    return channel_.write_line(to_line(std::move(reply)), Clock::now() + longest_stall);
}

void Session::refuse(Refusal refusal) {
    send({.refusal = std::move(refusal)});
}

bool Session::send_when_ready(const Answer& answer) {
    while (channel_.wait_for(answer.given(), stop_, never)) {
        if (auto reply = answer.get()) return send(std::move(*reply));
    }
    return false;
}

void Session::serve(ControlRequest request) {
    switch (request.action) {
        case Action::describe: send({.service = describe_service(*store_.site(), hooks_.config_file)}); break;
        case Action::status: send({.text = hooks_.status()}); break;
        case Action::reload: reload(); break;
        case Action::trace: trace(request.device); break;
        case Action::exchange:
        case Action::check_write:
        case Action::set: use_segment(std::move(request)); break;
    }
}

void Session::reload() {
    const Answer answer;
    hooks_.reload([answer](const std::string& problem) { answer.give({.text = problem}); });
    send_when_ready(answer);
}

void Session::use_segment(ControlRequest request) {
    const auto slots = slots_for(*store_.site(), request);
    if (slots.empty()) return refuse({Refusal::Reason::unreachable, "the service no longer has this port"});
    request.task.source = source_of(channel_.fd());
    // The first segment checks the write itself.
    const bool writes = request.action != Action::exchange || request.task.request.is_write();
    for (std::size_t other = 1; writes && other < slots.size(); ++other) {
        if (auto refusal = write_refusal(*slots[other], request.task)) return refuse(std::move(*refusal));
    }
    if (request.action != Action::exchange) return check_and_set(*slots.front(), std::move(request));

    const Answer answer;
    request.task.done = [answer](const TaskResult& result) { answer.give({.result = result}); };
    const TaskHandle handle = slots.front()->submit(std::move(request.task));
    if (!send_when_ready(answer)) handle.cancel();
}

void Session::check_and_set(SegmentSlot& slot, ControlRequest request) {
    const ExchangeTask& task = request.task;
    if (auto refusal = write_refusal(slot, task)) {
        log::warning("write to segment {} address {} from {} failed: {}", slot.segment().name,
                     task.target.address, task.source, refusal->message);
        slot.state.update([](SegmentState& counts) { ++counts.writes_refused; });
        return refuse(std::move(*refusal));
    }
    const std::optional<std::size_t> position = device_at(slot.segment(), task.target);
    std::optional<PointIndex> index;
    if (position)
        index = command_point(slot.segment(), slot.segment().devices[*position], task, request.units);
    if (request.action == Action::check_write) {
        send({.takes_command = index.has_value()});
        return;
    }
    if (!position || !index)
        return refuse({Refusal::Reason::busy, "the service's configuration has just changed"});

    const Device& device = slot.segment().devices[*position];
    const Answer answer;
    const auto done = [answer](const CommandResult& result) {
        answer.give(result ? ControlReply{.written = *result} : ControlReply{.refusal = result.error()});
    };
    using Scope = CommandQueue::Scope;
    slot.submit(
        {*position, SetText{device.points()[*index].name, std::move(request.value)}, task.source, done},
        write_forbidden(device, *index) ? Scope::any_point : Scope::configured);
    send_when_ready(answer);
}

void Session::trace(const std::string& device) {
    FrameQueue queue;
    std::shared_ptr<const Site> site;
    std::vector<FrameFeed::Subscription> subscriptions;
    do {
        if (auto current = store_.site(); current != site) {
            site = std::move(current);
            subscriptions.clear();
            subscriptions = follow(*site, device, queue);
            if (subscriptions.empty() && !device.empty())
                return refuse(
                    {Refusal::Reason::no_such_point, "the service has no device " + excerpt(device)});
        }
        for (FrameQueue::Entry& entry : queue.take_all()) {
            if (!send({.text = std::move(entry.segment),
                       .frame = std::move(entry.frame),
                       .dropped = entry.dropped}))
                return;
        }
    } while (channel_.wait_for(queue.arrived, stop_, Clock::now() + site_check_interval));
}

}  // namespace multidrop::control
