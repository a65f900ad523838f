#pragma once

#include "model/time.hpp"

namespace multidrop::net {

/// Keeps clients from filling the log: a kind of message is due at most once a minute.
class Throttle {
public:
    bool due() {
        const Instant now = Clock::now();
        if (now < next_) return false;
        next_ = now + 1min;
        return true;
    }

private:
    Instant next_ = Instant::min();
};

}  // namespace multidrop::net
