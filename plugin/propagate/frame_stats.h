// SPDX-License-Identifier: MIT

#pragma once

#include <deque>

#include "support.h"

namespace mrf {

/// The `stats` property. All methods are thread-safe.
class FrameStats {
public:
    /// A frame has been given its matte. `began` is from gst_util_get_timestamp.
    void addProcessed(GstClockTime began);
    void addDropped();
    void reset() { state_.set({}); }

    /// The caller owns the result.
    GstStructure *toStructure() const;

private:
    struct Frame {
        GstClockTime ended;
        GstClockTime took;
    };

    struct State {
        guint64 processed = 0;
        guint64 dropped = 0;
        std::deque<Frame> recent; // within a second of the last
    };

    Synchronized<State> state_;
};

} // namespace mrf
