// SPDX-License-Identifier: MIT

#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <vector>

#include "image/thumbnail.h"
#include "subject/seed_queue.h"

namespace mrf {

/// Stores seeds by stream time, run-length coded, so that replaying a frame applies its seed again.
/// It keeps the first seed and as many of the latest as fit a small budget.
class SeedHistory {
public:
    using Time = std::chrono::nanoseconds;

    struct Seed {
        SeedQueue input;
        bool first; // there was no subject model before this seed
    };

    void record(Time time, const FrameView &frame, const SeedQueue &input, bool first);

    /// The last seed later than `after` and no later than `until`, if it was made for the picture
    /// that `frame` shows. Times alone cannot tell, since a source may restart them.
    std::optional<Seed> find(Time after, Time until, const FrameView &frame) const;

    void clear() { entries_.clear(); }

private:
    struct Run {
        uint16_t length;
        uint8_t alpha;
    };

    struct RleMask {
        explicit RleMask(const PlaneU8 &plane);
        PlaneU8 decode() const;

        Size size;
        std::vector<Run> runs; // row by row
    };

    struct Mark {
        RleMask mask;
        RleMask labels;
        RleMask strokeMask;
        Box box;
        int subject;
    };

    struct Entry {
        size_t cost() const;

        Thumbnail picture;
        std::vector<Mark> marks;
        std::vector<Stroke> strokes;
        RleMask guide;
        bool first;
    };

    void trim(Time keep);

    std::map<Time, Entry> entries_;
};

} // namespace mrf
