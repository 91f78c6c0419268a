// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "frame_time.h"
#include "seed_inbox.h"
#include "timeline/mask_catch_up.h"
#include "timeline/mask_history.h"
#include "tracker.h"

namespace mrf {

/// Drives a Tracker along a stream's timeline, through dropped frames, seeks and late masks.
class Follower {
public:
    /// The result is valid until the next call of anything.
    const Matte &follow(const FrameView &frame, const FrameTime &time, SeedInbox::Requests requests,
                        const Settings &settings, Scouting scouting);

    /// Whether masks may come after their frames have gone. Being ready for that takes work.
    void expectLateMasks(bool expected);

    /// The next frame may be from anywhere in the stream.
    void startSegment() { newSegment_ = true; }

    /// The next frame is from another stream, to which no seed so far belongs.
    void startStream();

    void forgetSubject();

private:
    Marks marksOf(SeedInbox::Requests requests, Size frame, const Settings &settings) const;
    BytePlane upToDate(Seed seed, Size frame, const Settings &settings) const;
    std::optional<MaskHistory::Seed> earlierSeed(const FrameTime &time, bool jumped) const;
    float secondsSinceLast(const FrameTime &time, bool jumped) const;

    Tracker tracker_;
    MaskHistory history_;
    std::optional<MaskCatchUp> catchUp_;
    GstClockTime last_ = GST_CLOCK_TIME_NONE; // stream time
    bool newSegment_ = false;
    bool seeded_ = false;
};

} // namespace mrf
