#include "poll/verifier.hpp"

#include <algorithm>

#include "base/log.hpp"
#include "model/locations.hpp"

namespace multidrop {
namespace {

/// As often as an offline device is probed.
constexpr Duration repeat_while_blocked = 15s;
/// After a check that merely failed. The time grows fourfold from one to the next.
constexpr Duration first_repeat = 1min;
constexpr Duration longest_repeat = 1h;
/// An unanswered read keeps the device's polls waiting, so those of a device in use are spread out.
constexpr Duration pause_after_silence = 10s;

constexpr int tries_if_silent = 3;
constexpr int tries_if_damaged = 8;
/// After this many reads that the device ignores, its values wait no longer, and the check goes on beside
/// the polls. Twice as many if its own fingerprint has failed for good.
constexpr int most_silent_reads = 2;

/// Higher codes report a fault, such as that of a probe, and do not show that the register is missing.
bool says_unsupported(const Failure& failure) {
    return failure.code <= 3;
}

bool is_final_answer(const Outcome& outcome) {
    return outcome || (is_device_refusal(outcome.error()) && !is_busy(outcome.error()));
}

Answer answer_of(const Outcome& outcome) {
    if (outcome) return {Answer::Kind::data, outcome->data};
    return {says_unsupported(outcome.error()) ? Answer::Kind::refused : Answer::Kind::silent};
}

}  // namespace

Verifier::Verifier(const Device& device)
    : device_(device),
      locations_(has_checks() ? fingerprint_locations(*device.profile) : std::vector<Location>{}) {
    restart();
}

void Verifier::restart() {
    fitting_.reset();
    problem_.clear();
    end_check({});
    trusted_until_ = Instant::min();
    if (!has_checks()) return;
    undecided_ = checking_ = true;
    wants_liveness_ = false;
    advance({});
}

void Verifier::take_over(std::string problem, Instant now) {
    undecided_ = false;
    problem_ = std::move(problem);
    end_check(now);
}

void Verifier::observe(const Location& read, const Outcome& outcome, Instant now) {
    if (!is_final_answer(outcome)) return;
    if (!checking_) return check_again_if_failed(read, outcome, now);
    add_answer(read, outcome);
    advance(now);
}

/// The check makes its own reads, so one odd reply is not held against the device.
void Verifier::check_again_if_failed(const Location& read, const Outcome& outcome, Instant now) {
    if (!has_checks() || !problem_.empty() || now < trusted_until_) return;
    const Profile& profile = *device_.profile;
    // The same bytes as last time pass again.
    std::string checked_bytes;
    for (const Location& location : locations_) {
        if (outcome && covers(profile, read, location))
            checked_bytes += as_text(slice(profile, read, outcome->data, location));
    }
    const auto passed = passed_.find(read);
    if (outcome && passed != passed_.end() && passed->second == checked_bytes) return;

    const auto is_read = [&](const FingerprintCheck& check) {
        return overlaps(profile, read, check.location);
    };
    if (std::ranges::none_of(profile.fingerprint, is_read)) return;
    const Assessment own = assess(profile, {{read, answer_of(outcome)}});
    if (own.failed.empty() && outcome) passed_[read] = std::move(checked_bytes);
    if (own.failed.empty()) return;
    trusted_until_ = now + first_repeat;
    // A measurement out of range may be a real event, whose values must not be held back.
    undecided_ = own.contradicted();
    checking_ = true;
    advance(now);
}

void Verifier::add_answer(const Location& read, const Outcome& outcome) {
    answers_[read] = answer_of(outcome);
    sends_exceptions_ = sends_exceptions_ || !outcome;
}

void Verifier::take_profiles(const KnownProfiles& known, Instant now) {
    const Profile& own = *device_.profile;
    rivals_ = rival_profiles(own, assess(own, answers_), device_.target, known);
    for (const KnownProfile& each : known) {
        if (each.profile->name != own.name) other_profiles_.push_back(each.profile);
    }
    std::ranges::sort(other_profiles_, is_heavier);
    advance(now);
}

Location Verifier::next_read(const std::optional<Location>& liveness_read) {
    if (!std::exchange(checking_, true)) advance(due_);
    has_liveness_read_ = liveness_read.has_value();
    tests_liveness_ = wants_liveness_ && liveness_read;
    return tests_liveness_ ? *liveness_read : next_.location;
}

void Verifier::record(const Outcome& outcome, Instant now) {
    if (tests_liveness_) {
        wants_liveness_ = false;
        // The device was away, so the reads that it missed show nothing.
        if (!is_answer(outcome)) tries_ = 0;
        return;
    }
    if (is_final_answer(outcome)) {
        add_answer(next_.location, outcome);
    } else {
        note_unanswered(outcome.error(), now);
    }
    advance(now);
}

/// A read counts as ignored only after several tries, the last of them just after a reply to another read.
void Verifier::note_unanswered(const Failure& failure, Instant now) {
    if (failure.kind == FailureKind::port) return;
    // A TCP gateway reports a device's silence as an exception of its own.
    const bool silence =
        failure.kind == FailureKind::timeout || (failure.kind == FailureKind::exception && !is_busy(failure));
    damaged_reply_ = damaged_reply_ || !silence;
    const int tries = damaged_reply_                                ? tries_if_damaged
                      : ignores_unknown_reads() && !next_.is_likely ? 1
                                                                    : tries_if_silent;
    wants_liveness_ = ++tries_ == tries - 1;
    if (tries_ >= tries) {
        answers_[next_.location] = {Answer::Kind::silent};
        ++silent_reads_;
    }
    const Assessment own = assess(*device_.profile, answers_);
    if (silence && !sends_exceptions_ && own.failed.empty() &&
        (own.weight >= strong_weight || fits_if_rest_is_ignored(*device_.profile, answers_)))
        undecided_ = false;
    if (!undecided_ && !blocked()) due_ = now + pause_after_silence;
}

void Verifier::advance(Instant now) {
    needs_profiles_ = false;
    const Profile& profile = *device_.profile;
    const Assessment own = assess(profile, answers_);
    if (own.fits()) {
        decide(own, std::nullopt);
        return end_check(now);
    }
    const auto is_silent = [](const auto& entry) { return entry.second.kind == Answer::Kind::silent; };
    if (!has_liveness_read_ && silent_reads_ > 0 && std::ranges::all_of(answers_, is_silent)) {
        // Only a device with nothing to poll can be checked while it is away.
        undecided_ = false;
        end_check(now);
        due_ = now + repeat_while_blocked;
        return;
    }
    if (own.unread) {
        const auto must_be_refused = [&](const FingerprintCheck& check) {
            return check.refused && check.location == *own.unread;
        };
        const bool may_be_ignored = std::ranges::any_of(profile.fingerprint, must_be_refused) ||
                                    fits_if_rest_is_ignored(profile, answers_);
        return want({*own.unread, true, may_be_ignored}, now);
    }
    if (fitting_ && !rivals_) {
        // The other profile's checks can fail for a passing cause too.
        const Assessment other = assess(**fitting_, answers_);
        if (!other.contradicted()) return other.unread ? want({*other.unread, true}, now) : end_check(now);
    }
    if (rivals_) return try_rivals(own, now);
    needs_profiles_ = true;
}

/// Of the rivals that are heavier than any that fits, it reads for the one that has passed most so far.
void Verifier::try_rivals(const Assessment& own, Instant now) {
    std::optional<SharedProfile> fitting;
    std::optional<Assessment> likeliest;
    for (const SharedProfile& rival : *rivals_) {
        const Assessment other = assess(*rival, answers_);
        if (other.fits()) {
            fitting = rival;
            break;
        }
        if (other.failed.empty() && (!likeliest || other.weight > likeliest->weight)) likeliest = other;
    }
    const bool has_waited_enough = silent_reads_ >= most_silent_reads * (own.contradicted() ? 2 : 1);
    if (!likeliest || (fitting && has_waited_enough)) {
        if (fitting) {
            const ClosestProfile closest = closest_profile(*fitting, other_profiles_, answers_);
            if (closest.unread && !has_waited_enough)
                return want({*closest.unread, false, ignores_unknown_reads()}, now);
            fitting = closest.profile;
        }
        decide(own, fitting);
        return end_check(now);
    }
    if (has_waited_enough && !blocked()) decide(own, std::nullopt);
    want({*likeliest->unread, likeliest->weight > 0, ignores_unknown_reads()}, now);
}

void Verifier::want(const Read& read, Instant now) {
    if (read.location != next_.location) {
        tries_ = 0;
        damaged_reply_ = false;
    }
    next_ = read;
    if (due_ == never) due_ = now;
}

void Verifier::decide(const Assessment& own, const std::optional<SharedProfile>& fitting) {
    const Profile& profile = *device_.profile;
    const std::string earlier_fit = fitting_profile();
    const bool had_problem = !problem_.empty();
    undecided_ = false;
    fitting_ = fitting;
    problem_.clear();
    if (own.fits()) {
        if (had_problem) log::info("{} now fits profile {}", device_.name, profile.name);
        return;
    }
    problem_ =
        fmt::format("the device does not fit profile {} ({})", profile.name, describe_failure(profile, own));
    if (fitting) {
        problem_ += fmt::format(
            " but fits {0}, so it has no values and takes no writes; use profile {0}, or skip this check "
            "with verify: false (--no-verify on the command line)",
            (*fitting)->name);
    } else {
        problem_ += ", but is used all the same; check its values, or skip this check with verify: false";
    }
    if (!had_problem || earlier_fit != fitting_profile()) log::warning("{}: {}", device_.name, problem_);
}

void Verifier::end_check(Instant now) {
    if (problem_.empty()) {
        repeat_after_ = {};
    } else if (blocked()) {
        repeat_after_ = repeat_while_blocked;
    } else {
        repeat_after_ =
            silent_reads_ > 0 ? longest_repeat : std::clamp(4 * repeat_after_, first_repeat, longest_repeat);
    }
    due_ = problem_.empty() ? never : now + repeat_after_;
    checking_ = needs_profiles_ = sends_exceptions_ = damaged_reply_ = false;
    answers_.clear();
    rivals_.reset();
    other_profiles_.clear();
    silent_reads_ = tries_ = 0;
    // A blocked device is not polled, so only this shows that it has gone.
    wants_liveness_ = blocked();
}

}  // namespace multidrop
