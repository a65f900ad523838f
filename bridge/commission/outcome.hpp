#pragma once

#include "bus/request.hpp"
#include "poll/health.hpp"

namespace multidrop::commission {

/// Whether the device itself answered, if only with a refusal.
inline bool is_answer(const Outcome& outcome) {
    return outcome || is_device_refusal(outcome.error());
}

/// What happened, and what to look at.
inline std::string explain(const Failure& failure) {
    const std::string cause = likely_cause(failure);
    return cause.empty() ? describe(failure) : describe(failure) + "; " + cause;
}

}  // namespace multidrop::commission
