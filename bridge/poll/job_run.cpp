#include "poll/job_run.hpp"

#include <algorithm>

namespace multidrop {

JobRun::JobRun(const Profile& profile, const Job& job, std::size_t first_read)
    : profile_(&profile), job_(&job), results_(job.reads.size()), next_(first_read) {}

std::optional<WallTime> JobRun::last_read_at() const {
    const auto last = std::find_if(results_.rbegin(), results_.rend(),
                                   [](const Result& result) { return result.data.has_value(); });
    if (last == results_.rend()) return std::nullopt;
    return last->wall_time;
}

bool JobRun::complete() const {
    return std::ranges::all_of(results_, [](const Result& result) { return result.data || result.refused; });
}

bool JobRun::guards_hold() const {
    if (job_->guards == 0) return true;
    return std::ranges::all_of(job_->points, [&](PointIndex index) {
        const DataSource source = source_for(index);
        return std::ranges::all_of(selectors_of(profile_->points[index]),
                                   [&](PointIndex selector) { return source(selector) || refused(index); });
    });
}

std::size_t JobRun::read_of(PointIndex index) const {
    const auto covering = [&](const Location& read) {
        return covers(*profile_, read, profile_->points[index].location);
    };
    const auto first = std::ranges::find_if(job_->reads, covering) - job_->reads.begin();
    const auto read = static_cast<std::size_t>(first);
    return read < job_->guards ? results_.size() - job_->guards + read : read;
}

bool JobRun::refused(PointIndex index) const {
    const auto read_refused = [&](PointIndex each) { return results_.at(read_of(each)).refused; };
    return read_refused(index) || std::ranges::any_of(selectors_of(profile_->points[index]), read_refused);
}

std::optional<ByteView> JobRun::data_in(std::size_t read, PointIndex index) const {
    const Location& location = profile_->points[index].location;
    if (read >= results_.size() || !results_[read].data || !covers(*profile_, job_->reads[read], location)) {
        return std::nullopt;
    }
    const ByteView data = *results_[read].data;
    if (location.table == Table::command) return data;
    const std::size_t size = holds_bits(location.table) ? 1 : 2;
    const std::size_t skipped =
        (location.address - job_->reads[read].address) / profile_->stride(location.table);
    return data.subspan(skipped * size, location.count * size);
}

std::optional<ByteView> JobRun::guarded(PointIndex selector) const {
    for (std::size_t guard = 0; guard < job_->guards; ++guard) {
        const auto before = data_in(guard, selector);
        const auto after = data_in(results_.size() - job_->guards + guard, selector);
        if (before && after && std::ranges::equal(*before, *after)) return after;
    }
    return std::nullopt;
}

DataSource JobRun::source_for(PointIndex index) const {
    return [this, read = read_of(index)](PointIndex wanted) -> std::optional<ByteView> {
        if (const auto together = data_in(read, wanted)) return together;
        return guarded(wanted);
    };
}

}  // namespace multidrop
