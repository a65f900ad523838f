#pragma once

#include <initializer_list>
#include <span>
#include <string>

#include "plan/read_log.hpp"
#include "plan/write_plan.hpp"

/// What the reads around a write show, and how to undo half a write. No I/O.
namespace multidrop {

/// What a run proves of these points and their inputs. Nothing if an input has changed on the way. Refused
/// points are left out.
std::optional<RegisterSnapshot> consistent_snapshot(const DeviceGraph& graph, const ReadLog& log,
                                                    const std::vector<PointIndex>& points);

/// All that was read, the latest data of each.
RegisterSnapshot latest_snapshot(const Profile& profile, const ReadLog& log);

/// Whether the point reads back as written, and under the unit and mode for which it was written. So must its
/// stored copy, if that was read.
bool shows_write(const DeviceGraph& graph, const WritePlan& plan, const ReadLog& log, PointIndex index);

/// "speed reads back as 5, limit reads back as 9", with `verb` between each name and value.
std::string describe_values(const DeviceGraph& graph, const ReadLog& log,
                            const std::vector<PointIndex>& points, std::string_view verb);

enum class PartState : std::uint8_t { unknown, no_change, old_data, new_data, other_data };

/// The points of these frames that have a part in one of these states.
std::vector<PointIndex> points_with(const Profile& profile, std::span<const WriteFrame> frames,
                                    const RegisterSnapshot& seen, std::initializer_list<PartState> states);

/// The requests that give these points their old values, each whole and after its unlock. Inputs go first,
/// since the old values of the others are in the old unit. The rest go in reverse order.
std::vector<Request> undo_requests(const DeviceGraph& graph, const WritePlan& plan,
                                   const std::vector<PointIndex>& points, const RegisterSnapshot& seen);

}  // namespace multidrop
