#pragma once

#include <random>

#include "model/time.hpp"

namespace multidrop::sim {

/// How often a fault strikes: the next so many times, or by chance.
struct Odds {
    int times = 0;
    double chance = 0;

    bool strikes(std::mt19937_64& random) {
        if (times > 0) return times-- > 0;
        return chance > 0 && static_cast<double>(random() >> 11U) * 0x1p-53 < chance;
    }
};

struct DeviceFaults {
    bool dead = false;
    Odds lose;       ///< The device acts, but its reply is not heard.
    Odds corrupt;    ///< One byte of the reply is hit.
    Odds truncate;   ///< The reply stops half-way.
    Odds noise;      ///< A stray byte before the reply and one after it.
    Odds duplicate;  ///< Another device on its address answers too.
    Odds forget;     ///< A write is accepted and not applied.
    Odds late;
    Duration late_by{};
    Odds refuse;
    int refusal = 0;
};

struct LineFaults {
    bool echo = false;
    bool babble = false;
    Duration other_master{};  ///< How often it polls. Zero: there is none.
};

}  // namespace multidrop::sim
