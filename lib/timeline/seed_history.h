// SPDX-License-Identifier: MIT

#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <vector>

#include "seed/seed_input.h"

namespace mrf {

/// Remembers which frames were seeded with what, so that playing them again seeds them again.
/// It keeps the first seed and as many of the latest as fit a small budget.
class SeedHistory {
public:
    using Time = std::chrono::nanoseconds;

    struct Seed {
        SeedInput input;
        bool first; // nothing was known of the subject before it
    };

    void record(Time time, const SeedInput &input, bool first);

    /// The last seed later than `after` and no later than `until`.
    std::optional<Seed> find(Time after, Time until) const;

    void clear() { entries_.clear(); }

private:
    struct Run {
        uint16_t length;
        uint8_t alpha;
    };

    struct RleMask {
        explicit RleMask(const PlaneU8 &picture);
        PlaneU8 decode() const;

        Size size;
        std::vector<Run> runs; // row by row
    };

    struct Entry {
        size_t cost() const;

        RleMask mask;
        Box box;
        RleMask strokeMask;
        std::vector<Stroke> strokes;
        RleMask guide;
        bool first;
    };

    void trim(Time spared);

    std::map<Time, Entry> entries_;
};

} // namespace mrf
