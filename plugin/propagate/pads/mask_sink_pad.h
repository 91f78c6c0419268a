// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>

#include "propagate/pads/mask_queue.h"
#include "support.h"

namespace mrf {

/// The `mask_sink` pad: turns its buffers and events into entries of a MaskQueue. Nothing is
/// forwarded downstream.
class MaskSinkPad {
public:
    /// Gives `pad` its functions and an instance, which lives as long as the pad does.
    static void attach(GstPad *pad, std::shared_ptr<MaskQueue> queue);

    /// Whether the masks are a stream with a timeline of its own, which must follow a seek.
    static bool isTimed(GstPad *pad);

    // For attachSidePad.
    MaskSinkPad(GstPad *pad, std::shared_ptr<MaskQueue> queue);
    GstFlowReturn chain(GstObject *element, GstPtr<GstBuffer> buffer);
    bool handleEvent(GstEvent *event);
    void activate(bool active);
    void setLinked(bool linked);

private:
    LabelMask readIfNew(GstBuffer *buffer);
    void clearLastMask();
    GstClockTime endOf(GstClockTime timestamp, GstClockTime duration) const;

    GstPad *pad_;
    std::shared_ptr<MaskQueue> queue_;
    std::atomic<bool> timed_ = false;

    // Guarded by the pad's stream lock.
    GstSegment segment_{};
    GstPtr<GstBuffer> lastBuffer_; // a copy
    LabelMask lastMask_;
    MaskMode mode_ = MaskMode::Replace; // the mode in which `lastMask_` was read
    int subject_ = 0;
    bool ended_ = false;
    bool segmentDone_ = false;
    bool warned_ = false;
};

} // namespace mrf
