#include <fmt/format.h>

#include "commands/broadcast.hpp"
#include "commands/flag_values.hpp"
#include "commands/readings_table.hpp"
#include "commands/terminal.hpp"
#include "commands/write_flags.hpp"
#include "control/service_link.hpp"
#include "model/control_character.hpp"
#include "poll/one_shot_session.hpp"

namespace multidrop {
namespace {

using Reason = Refusal::Reason;

struct WriteRequest {
    ChosenDevice chosen;
    SetText set;
    Change change;
    /// The devices to check and read back. A broadcast may know of none.
    std::vector<Device> devices;

    PointIndex index() const { return change.points.front(); }
    const Point& point() const { return chosen.device.points()[index()]; }
    std::string unit() const { return shown_unit(point(), chosen.device.units).symbol; }
    std::string shown(const Value& value) const {
        return unit().empty() ? value.text : value.text + ' ' + unit();
    }
};

std::vector<Device> chosen_receivers(const WriteFlags& flags, const ChosenDevice& chosen) {
    const Device& like = chosen.device;
    if (!like.profile->broadcast)
        throw std::invalid_argument("this kind of device takes no broadcast; write to each in turn");
    if (chosen.port.transport == Transport::modbus_tcp || like.target.point_to_point) {
        throw std::invalid_argument("there is no broadcast on tcp:// or point to point");
    }
    if (chosen.segment) {
        if (!flags.device.address.empty())
            throw std::invalid_argument("the configuration has the addresses; leave out --address");
        return unless_refused(flags, broadcast_receivers(like, *chosen.segment));
    }
    std::vector<Device> receivers;
    if (flags.device.address == "0") return receivers;
    for (const int address : flag::addresses("--address", flags.device.address, like.profile->max_address)) {
        receivers.push_back(like);
        receivers.back().target.address = static_cast<std::uint8_t>(address);
        receivers.back().name = fmt::format("address {}", address);
    }
    return receivers;
}

WriteRequest check_flags(const WriteFlags& flags) {
    DeviceFlags one = flags.device;
    // A broadcast's --address is a list, of which the profile needs none.
    if (flags.broadcast) one.address = one.config_file.empty() && one.device.empty() ? "1" : "";
    WriteRequest write{choose_device(one), {flags.point, flags.value}};
    Device& device = write.chosen.device;
    if (device.points().empty())
        throw std::invalid_argument(
            "name the device's profile with --profile, so that the write can be checked");
    const PointIndex index = write.chosen.point(flags.point);
    if (!write.chosen.segment) device.enabled[index] = true;
    if (flags.value.empty() && kind_of(device.points()[index]) == Kind::button) write.set.text = "PRESS";

    write.devices = flags.broadcast ? chosen_receivers(flags, write.chosen) : std::vector{device};
    const auto permit = [&](Device& each) {
        each.allow_service = each.allow_service || flags.allow_service;
        each.units = device.units;
        write.change = unless_refused(flags, resolve(each, {.change = write.set})).front();
    };
    permit(device);
    std::ranges::for_each(write.devices, permit);
    // What is wrong whatever state the device is in needs no port.
    const auto early = plan_unread(device, write.change);
    if (!early && early.error().reason != Reason::unreachable) unless_refused(flags, early);
    return write;
}

int write_one(const WriteFlags& flags, const WriteRequest& write, const Tracer& tracer) {
    const auto link = open_port(write.chosen.named_port());
    const bool by_service = ask_service_to_allow(flags, *link, write.chosen.device, &write.point());
    std::optional<OneShotSession> session;
    for (const Device& device : {narrowed_to(write.chosen.device, write.index()), write.chosen.device}) {
        session.emplace(write.chosen.port, std::vector{device}, 24h, *link, tracer, interrupted);
        session->use_catalogue(write.chosen.catalogue);
        session->read_all_once();
        // Some devices answer only whole blocks. Then it takes the reads of an ordinary poll.
        const auto state = session->state();
        if (std::ranges::count(state->readings, Quality::refused, &Reading::quality) == 0) break;
    }
    warn_of_fingerprint(*session->state());
    const Reading before = session->state()->readings[write.index()];
    const Written written = unless_refused(
        flags, by_service && (session->state()->online == true || is_control_s(write.point().location))
                   ? dynamic_cast<control::ServiceLink&>(*link).set(write.set.text)
                   : session->write(write.change));
    const bool was_known = before.quality == Quality::good;
    if (flags.json) {
        print_result(to_json({{"ok", Cell(true)},
                              {"value", written.value ? cell_of(write.point(), *written.value) : Cell()},
                              {"previous", was_known ? cell_of(write.point(), before.value) : Cell()},
                              {"unit", Cell(write.unit())},
                              {"reset_pending", Cell(written.reset_pending)},
                              {"note", Cell(written.note)}}));
        return exit_ok;
    }
    constexpr std::string_view sent = "sent; ";
    const std::string note = written.note.substr(written.note.starts_with(sent) ? sent.size() : 0);
    print_result(fmt::format(
        "{}: {}{}{}\n", flags.point,
        written.value ? "read back as " + write.shown(*written.value) : "sent; it cannot be read back",
        was_known ? fmt::format(" (was {})", write.shown(before.value)) : "",
        note.empty() ? "" : "; " + note));
    return exit_ok;
}

int report_broadcast(const WriteFlags& flags, const WriteRequest& write, OneShotSession& session,
                     const std::vector<WritePlan>& plans) {
    const Point& point = write.point();
    const bool verifiable = can_read_back(point);
    TextTable results{{"address", "value", "unit", "error"}};
    bool ok = true;
    for (std::size_t device = 0; verifiable && device < write.devices.size(); ++device) {
        const CommandResult result = session.read_back(device, plans[device]);
        ok = ok && result;
        results.rows.push_back({write.devices[device].target.address,
                                result && result->value ? cell_of(point, *result->value) : Cell(),
                                write.unit(), result ? Cell() : Cell(result.error().message)});
    }
    std::string note =
        !results.rows.empty() ? "sent to every device"
        : verifiable ? "sent, but no device acknowledges a broadcast; with --address 1-3, those are read back"
                     : "sent; it cannot be read back";
    if (const auto action = point.write.takes_effect_after) {
        note += fmt::format("; it takes effect after the action '{}'",
                            write.chosen.device.points()[*action].name);
    }
    print_result(flags.json ? to_json({{"ok", Cell(ok)}, {"note", Cell(note)}, {"devices", results}})
                            : fmt::format("{}: {}\n{}", point.name, note,
                                          results.rows.empty() ? "" : to_text(results)));
    return ok ? exit_ok : exit_failure;
}

int write_after_dry_run(const WriteFlags& flags, const WriteRequest& write, const Tracer& tracer) {
    const Device& device = write.chosen.device;
    const std::vector<std::string> needs = depends_on(device, write.change);
    if (!needs.empty() && (write.devices.empty() || write.chosen.port.text.empty())) {
        throw std::invalid_argument(fmt::format(
            "what to send for {} depends on {}, which must be read first; {}", flags.point,
            fmt::join(needs, " and "),
            write.devices.empty() ? "list every device that will hear the broadcast, as in --address 1-3"
                                  : "give --port, on which a dry run only reads"));
    }
    if (flags.dry_run && needs.empty())
        return print_frames(flags, write.chosen,
                            unless_refused(flags, plan_unread(device, write.change)).requests());

    std::vector<Device> devices = write.devices.empty() ? std::vector{device} : write.devices;
    for (Device& each : devices) each.enabled.assign(each.enabled.size(), false);
    const auto link = open_port(write.chosen.named_port());
    ask_service_to_allow(flags, *link, device, &write.point());
    OneShotSession session(write.chosen.port, devices, 24h, *link, tracer, interrupted);
    session.use_catalogue(write.chosen.catalogue);
    const std::vector<WritePlan> plans =
        write.devices.empty()
            ? std::vector{unless_refused(flags, plan_unread(device, write.change))}
            : unless_refused(flags, plan_for_all(session, devices, write.change, !flags.broadcast));
    if (flags.dry_run) return print_frames(flags, write.chosen, plans.front().requests());
    if (interrupted()) throw std::runtime_error("nothing was written: interrupted");
    unless_refused(flags, session.broadcast(plans.front()).map([] { return true; }));
    return report_broadcast(flags, write, session, plans);
}

int write_point(const WriteFlags& flags) {
    if (!flags.table.empty()) throw std::invalid_argument("--table goes with --register");
    if (!flags.more_values.empty())
        throw std::invalid_argument("a point takes one value; put a value with spaces in quotes");
    const WriteRequest write = check_flags(flags);
    const Tracer tracer = start_trace(flags.device.wire.trace);
    return flags.dry_run || flags.broadcast ? write_after_dry_run(flags, write, tracer)
                                            : write_one(flags, write, tracer);
}

}  // namespace

Subcommand write_command() {
    const auto flags = std::make_shared<WriteFlags>();
    return {
        .name = "write",
        .summary = "Set one point, with the service's own checks and read-back, or write raw registers",
        .examples =
            "  multidrop write --port /dev/ttyUSB0 --address 1 --profile greystone-dw temperature_offset "
            "-1.5\n"
            "  multidrop write --address 1 --profile greystone-dw pressure 950 --dry-run\n"
            "  multidrop write --port /dev/ttyUSB0 --profile newport-ith --broadcast --address 1-3 "
            "humidity_setpoint 45\n"
            "  multidrop write --port /dev/ttyUSB0 --address 1 --register 5 --allow-service 0x0010 -2",
        .options = flags->device.options({
            {"point", "The point to set. With --register, the first raw value", &flags->point, "POINT", true},
            {"value", "In the units and words that `multidrop read` shows; an action needs none",
             &flags->value, "VALUE"},
            {"raw", "With --register: more values", &flags->more_values, "RAW"},
            {"-r,--register", "Write raw values, unchecked, from this address on the wire",
             &flags->first_register, "ADDRESS"},
            {"--table", "Its table: holding (default) or coil", &flags->table, "TABLE"},
            {"--allow-service",
             "Allow a raw write, or a point that can disconnect the device or change its calibration",
             &flags->allow_service},
            {"--dry-run", "Check, and print the frames instead of sending them", &flags->dry_run},
            {"--broadcast", "Send to address 0; --address lists the devices to check and read back",
             &flags->broadcast},
            {"--json", "Print JSON", &flags->json},
        }),
        .run = [flags] { return flags->first_register.empty() ? write_point(*flags) : write_raw(*flags); },
    };
}

}  // namespace multidrop
