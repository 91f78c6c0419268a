// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "timeline/late_mask_propagator.h"
#include "timeline/seed_history.h"

namespace mrf {

/// Times this close are equal, since containers round them to the millisecond.
constexpr std::chrono::nanoseconds kTimestampTolerance = std::chrono::milliseconds(1);

/// Turns timestamps, seeks and late masks into the tracker's input for each frame.
class SeedTimeline {
public:
    using Time = std::chrono::nanoseconds;

    struct Position {
        std::optional<Time> stream;
        Time running;
        Time duration;  // of a whole frame
        int fields = 1; // 2 if this is one field of it
    };

    struct Step {
        SeedInput seed;
        float seconds; // since the last frame
    };

    /// Merges `seeds` in their order with what this frame was given on an earlier pass.
    Step step(const FrameView &frame, const Position &position, std::span<SeedInput> seeds,
              const Settings &settings, bool autoSeeding);

    /// Whether masks may come after their frames have gone. Being ready for that takes work.
    void expectLateMasks(bool expected);

    /// The next frame may be from anywhere in the stream.
    void startSegment() { newSegment_ = true; }

    /// The next frame is from another stream, to which no seed so far belongs.
    void startStream();

private:
    SeedInput bringUpToDate(SeedInput seed, Size frame, const Settings &settings) const;
    std::optional<SeedHistory::Seed> earlierSeed(const Position &position, bool jumped) const;
    float secondsSinceLast(const Position &position, bool jumped) const;

    SeedHistory history_;
    std::optional<LateMaskPropagator> lateMasks_;
    std::optional<Time> last_; // stream time
    bool newSegment_ = false;
    bool started_ = false; // the first seed has come, or the detectors have begun to look for one
};

} // namespace mrf
