// SPDX-License-Identifier: MIT

#include "propagate/frame_stats.h"

namespace mrf {

void FrameStats::addProcessed(GstClockTime began)
{
    const GstClockTime now = gst_util_get_timestamp();
    state_.with([&](State &state) {
        ++state.processed;
        state.recent.push_back({now, now - began});
        while (state.recent.front().ended + GST_SECOND < now)
            state.recent.pop_front();
    });
}

void FrameStats::addDropped()
{
    state_.with([](State &state) { ++state.dropped; });
}

GstStructure *FrameStats::toStructure() const
{
    const State state = state_.get();
    guint64 total = 0;
    guint64 longest = 0;
    for (const Frame &frame : state.recent) {
        total += frame.took;
        longest = std::max(longest, frame.took);
    }
    const guint64 mean = total / std::max<guint64>(state.recent.size(), 1);
    return gst_structure_new("application/x-mrfpropagate-stats", "processed", G_TYPE_UINT64,
                             state.processed, "dropped", G_TYPE_UINT64, state.dropped, "mean-time",
                             G_TYPE_UINT64, mean, "max-time", G_TYPE_UINT64, longest, nullptr);
}

} // namespace mrf
