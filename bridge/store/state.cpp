#include "store/state.hpp"

#include <algorithm>

namespace multidrop {

void Histogram::add(Duration duration) {
    const double seconds = to_seconds(duration);
    ++buckets.at(std::ranges::lower_bound(bounds, seconds) - bounds.begin());
    sum += seconds;
}

}  // namespace multidrop
