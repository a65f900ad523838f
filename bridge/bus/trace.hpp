#pragma once

#include <functional>

#include "model/text.hpp"
#include "model/time.hpp"

namespace multidrop {

struct TraceEvent {
    Instant time;
    bool sent = false;
    ByteView bytes;  ///< Empty for a silence.
    std::string meaning;
};

using Tracer = std::function<void(const TraceEvent&)>;

/// Writes each event to the log, after `prefix`.
Tracer log_tracer(std::string prefix);

}  // namespace multidrop
