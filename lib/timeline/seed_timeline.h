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
        int fields = 1; // 2 if this is one field of an interlaced frame
    };

    struct Step {
        SeedQueue seeds;
        float seconds; // since the last frame
    };

    /// Merges `seeds`, in order, with any seed that this frame had when it was played before.
    Step step(const FrameView &frame, const Position &position, std::span<SeedInput> seeds,
              const Settings &settings, bool autoSeeding);

    /// Sets whether masks may arrive after their frames. If so, each frame is downscaled and kept.
    void expectLateMasks(bool expected);

    /// The next frame may be from anywhere in the stream.
    void startSegment() { newSegment_ = true; }

    /// The next frame is from another stream, to which the earlier seeds do not apply.
    void startStream();

private:
    SeedInput alignToFrame(SeedInput seed, Size frame, const Settings &settings) const;
    std::optional<SeedHistory::Seed> earlierSeed(const FrameView &frame, const Position &position,
                                                 bool jumped) const;
    float secondsSinceLast(const Position &position, bool jumped) const;

    SeedHistory history_;
    std::optional<LateMaskPropagator> lateMasks_;
    std::optional<Time> last_; // stream time
    bool newSegment_ = false;
    bool started_ = false; // the first seed has arrived, or the detectors have started
};

} // namespace mrf
