#include "plan/assessment.hpp"

#include <algorithm>

#include "model/locations.hpp"

namespace multidrop {
namespace {

using FailedCheck = Assessment::FailedCheck;

/// A plain read that must give one value, or one of a few that are unlikely by chance.
bool is_model_code(const FingerprintCheck& check) {
    constexpr double lowest_in_a_range = 100;
    constexpr double most_codes = 32;
    if (check.refused || !check.min || !check.max) return false;
    return check.min == check.max ||
           (*check.min >= lowest_in_a_range && *check.max - *check.min < most_codes);
}

int weight_of(const Profile& profile, const FingerprintCheck& check) {
    if (!check.point) {
        if (is_model_code(check)) return strong_weight;
        return !check.refused && (check.min || check.max) ? 2 : 1;
    }
    if (!check.starts_with.empty() || (check.min && check.min == check.max)) return strong_weight;
    const Point& point = profile.points[*check.point];
    return point.location.count > 1 || !point.higher_words.empty() ? 3 : 2;
}

/// How much it shows if all the profile's checks pass.
int fingerprint_weight(const Profile& profile) {
    int weight = 0;
    for (const FingerprintCheck& check : profile.fingerprint) weight += weight_of(profile, check);
    return weight;
}

/// `failed` if the location has not been read.
Answer answer_at(const Profile& profile, const Answers& answers, const Location& location) {
    const auto exact = answers.find(location);
    if (exact != answers.end() && exact->second.kind == Answer::Kind::data) return exact->second;
    for (const auto& [read, answer] : answers) {
        if (answer.kind != Answer::Kind::data || !covers(profile, read, location)) continue;
        const ByteView data = slice(profile, read, answer.data, location);
        return {Answer::Kind::data, {data.begin(), data.end()}};
    }
    return exact != answers.end() ? exact->second : Answer{};
}

struct CheckResult {
    bool passed = false;
    Answer::Kind answer = Answer::Kind::data;
    std::optional<Location> unread;
};

CheckResult run_check(const Profile& profile, const FingerprintCheck& check, const Answers& answers) {
    Answers used;
    CheckResult result;
    const Reader read = [&](const Location& location) -> const Answer& {
        const Answer& answer = used.emplace(location, answer_at(profile, answers, location)).first->second;
        if (answer.kind == Answer::Kind::failed && !result.unread) result.unread = location;
        if (answer.kind != Answer::Kind::data) result.answer = answer.kind;
        return answer;
    };
    result.passed = holds(profile, check, read);
    if (result.passed || check.point) return result;
    const auto own = answers.find(check.location);
    used[check.location] = own != answers.end() ? own->second : Answer{};
    result.passed = holds(profile, check, read);
    return result;
}

/// A point with no unit may be a model's code, whatever its role.
bool is_measured(const Point& point) {
    return point.role == Role::measurement && !point.cases.front().unit.symbol.empty();
}

bool read_alike(const Point& one, const Point& other) {
    const auto same_scale = [](const Case& a, const Case& b) {
        return a.scale == b.scale && a.offset == b.offset && a.unit == b.unit;
    };
    const auto form = [](const Point& point) {
        return std::tie(point.location, point.higher_words, point.type, point.encoding, point.order,
                        point.bits, point.choices, point.codes);
    };
    return form(one) == form(other) && std::ranges::equal(one.cases, other.cases, same_scale);
}

/// Then `own` gives the right values for the other's device too.
bool has_all_points_of(const Profile& other, const Profile& own) {
    return std::ranges::all_of(own.points, [&](const Point& point) {
        const auto index = other.find(point.name);
        return index && read_alike(point, other.points[*index]);
    });
}

/// As a copy of a profile does, whatever else the user has changed in it.
bool has_same_checks(const Profile& own, const Profile& other) {
    const auto same = [&](FingerprintCheck ours, const FingerprintCheck& theirs) {
        if (ours.point && theirs.point && own.points[*ours.point].name == other.points[*theirs.point].name)
            ours.point = theirs.point;
        return ours == theirs;
    };
    return std::ranges::equal(own.fingerprint, other.fingerprint, same);
}

/// The other profile takes every failed register for the same measurement, and only allows it more.
bool agrees_on_failures(const Profile& own, const Assessment& failure, const Profile& other) {
    return std::ranges::all_of(failure.failed, [&](const FailedCheck& failed) {
        return failed.check->point && std::ranges::any_of(other.points, [&](const Point& point) {
                   return read_alike(own.points[*failed.check->point], point);
               });
    });
}

/// A weak fingerprint fits many devices by chance, so it counts only if it has to do with the failure.
bool bears_on(const Assessment& failure, const Profile& other) {
    return std::ranges::any_of(failure.failed, [&](const FailedCheck& failed) {
        if (failed.answer == Answer::Kind::refused) return true;
        if (failed.may_pass && (failure.weight > 0 || failed.answer == Answer::Kind::silent)) return false;
        return std::ranges::any_of(other.fingerprint, [&](const FingerprintCheck& check) {
            return overlaps(other, check.location, failed.check->location) &&
                   (check.point || !failed.check->point);
        });
    });
}

bool is_rival(const Profile& own, const Assessment& failure, const Profile& other) {
    const int weight = fingerprint_weight(other);
    if (other.name == own.name || weight < failure.weight || has_all_points_of(other, own)) return false;
    if (!failure.contradicted() &&
        (weight == failure.weight || has_same_checks(own, other) || agrees_on_failures(own, failure, other)))
        return false;
    return weight >= strong_weight || bears_on(failure, other);
}

}  // namespace

bool Assessment::contradicted() const {
    return !std::ranges::all_of(failed, &FailedCheck::may_pass);
}

Assessment assess(const Profile& profile, const Answers& answers) {
    Assessment assessment;
    for (const FingerprintCheck& check : profile.fingerprint) {
        const auto [passed, kind, unread] = run_check(profile, check, answers);
        if (unread) {
            if (!assessment.unread) assessment.unread = unread;
        } else if (passed) {
            assessment.weight += weight_of(profile, check);
        } else {
            const bool out_of_range =
                kind == Answer::Kind::data && check.point && is_measured(profile.points[*check.point]);
            assessment.failed.push_back({&check, kind, out_of_range || kind == Answer::Kind::silent});
        }
    }
    return assessment;
}

bool fits_if_rest_is_ignored(const Profile& profile, Answers answers) {
    Assessment assessment = assess(profile, answers);
    while (assessment.unread) {
        answers[*assessment.unread] = {Answer::Kind::silent};
        assessment = assess(profile, answers);
    }
    return assessment.fits();
}

bool is_heavier(const SharedProfile& one, const SharedProfile& other) {
    const int difference = fingerprint_weight(*one) - fingerprint_weight(*other);
    return difference != 0 ? difference > 0 : one->name < other->name;
}

std::vector<SharedProfile> rival_profiles(const Profile& own, const Assessment& failure, const Target& target,
                                          const KnownProfiles& known) {
    const auto installed =
        std::ranges::find_if(known, [&](const KnownProfile& each) { return each.profile->name == own.name; });
    // A profile that ours extends says nothing against it, nor does one with the fingerprint of such a one.
    const auto is_related = [&](const KnownProfile& other) {
        return installed != known.end() && std::ranges::count(installed->files, other.fingerprint_file) > 0;
    };
    std::vector<SharedProfile> rivals;
    for (const KnownProfile& each : known) {
        const Profile& other = *each.profile;
        if (info(other.factory.protocol).has_registers == info(target.protocol).has_registers &&
            target.address <= other.max_address && !is_related(each) && is_rival(own, failure, other))
            rivals.push_back(each.profile);
    }
    std::ranges::sort(rivals, is_heavier);
    return rivals;
}

ClosestProfile closest_profile(SharedProfile fitting, const std::vector<SharedProfile>& others,
                               const Answers& answers) {
    for (const SharedProfile& other : others) {
        if (!is_more_specific(*other, *fitting)) continue;
        const Assessment assessment = assess(*other, answers);
        if (!assessment.failed.empty()) continue;
        if (assessment.unread) return {fitting, assessment.unread};
        fitting = other;
    }
    return {fitting, std::nullopt};
}

std::string describe_failure(const Profile& profile, const Assessment& failure) {
    const FailedCheck& failed = *std::ranges::min_element(failure.failed, {}, &FailedCheck::may_pass);
    const FingerprintCheck& check = *failed.check;
    const std::string subject = check.point ? profile.points[*check.point].name
                                            : describe(check.location, profile.stride(check.location.table));
    if (failed.answer == Answer::Kind::refused) return subject + " is refused";
    if (failed.answer == Answer::Kind::silent) return subject + " cannot be read";
    return subject + (check.refused ? " should be refused, but is answered" : " has an unexpected value");
}

}  // namespace multidrop
