#pragma once

#include <map>

#include "model/known_profile.hpp"
#include "plan/fingerprint.hpp"

/// Whether a device is what its profile says, or clearly something else. No I/O.
namespace multidrop {

/// The latest answer to each read of one device.
using Answers = std::map<Location, Answer>;

/// How a profile's fingerprint stands against the answers so far. The profile must outlive it.
struct Assessment {
    struct FailedCheck {
        const FingerprintCheck* check = nullptr;
        Answer::Kind answer = Answer::Kind::data;
        /// The right device could cause it too: a measurement is out of range, or there was no reply.
        bool may_pass = false;
    };

    int weight = 0;  ///< Of the checks that have passed.
    std::vector<FailedCheck> failed;
    std::optional<Location> unread;  ///< The next read that it needs.

    bool fits() const { return failed.empty() && !unread; }
    /// A check has failed for a cause that will not pass.
    bool contradicted() const;
};

/// Checks of this much weight are unlikely to pass by chance: three ranges, two floats, or one constant.
inline constexpr int strong_weight = 6;

/// Also uses a larger read that holds what a check asks for. But a plain read fails only by its own answer,
/// since some meters give their model's code only to a read of that one register.
Assessment assess(const Profile& profile, const Answers& answers);

/// Whether the fingerprint passes if the device ignores every read that is still to be made.
bool fits_if_rest_is_ignored(const Profile& profile, Answers answers);

/// Orders by how much it shows if all a profile's checks pass, and then by name.
bool is_heavier(const SharedProfile& one, const SharedProfile& other);

/// The profiles that, if they fit, show that `own` is wrong for the device; the heaviest first. `failure` is
/// the complete assessment of `own`.
std::vector<SharedProfile> rival_profiles(const Profile& own, const Assessment& failure, const Target& target,
                                          const KnownProfiles& known);

struct ClosestProfile {
    SharedProfile profile;
    std::optional<Location> unread;  ///< The next read that might show a closer one.
};

/// The profile to recommend for a device that fits `fitting`: that one, or a more specific one that fits too.
ClosestProfile closest_profile(SharedProfile fitting, const std::vector<SharedProfile>& others,
                               const Answers& answers);

/// Its most telling failed check: "pressure has an unexpected value".
std::string describe_failure(const Profile& profile, const Assessment& failure);

}  // namespace multidrop
