// SPDX-License-Identifier: MIT

#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <vector>

#include "seed/marks.h"

namespace mrf {

/// Remembers which frames were seeded with what, so that playing them again seeds them again.
/// It keeps the first seed and as many of the latest as fit a small budget.
class MaskHistory {
public:
    using Time = std::chrono::nanoseconds;

    struct Seed {
        Marks marks;
        bool first; // nothing was known of the subject before it
    };

    void record(Time time, const Marks &marks, bool first);

    /// The last seed later than `after` and no later than `until`.
    std::optional<Seed> find(Time after, Time until) const;

    void clear() { entries_.clear(); }

private:
    struct Stretch {
        uint16_t length;
        uint8_t alpha;
    };

    struct Packed {
        explicit Packed(const BytePlane &picture);
        BytePlane unpack() const;

        Size size;
        std::vector<Stretch> stretches; // row by row
    };

    struct Entry {
        size_t cost() const;

        Packed mask;
        Box box;
        Packed painting;
        std::vector<Stroke> strokes;
        Packed guide;
        bool first;
    };

    void trim(Time spared);

    std::map<Time, Entry> entries_;
};

} // namespace mrf
