// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>

#include "mask_queue.h"
#include "support.h"

namespace mrf {

/// The `mask_sink` pad: turns its buffers and events into entries of a MaskQueue. Nothing that
/// arrives here goes further.
class MaskPad {
public:
    /// Gives `pad` its functions and an instance, which lives as long as the pad does.
    static void attach(GstPad *pad, std::shared_ptr<MaskQueue> queue);

    /// Whether the masks are a stream with a timeline of its own, which must follow a seek.
    static bool isTimed(GstPad *pad) { return of(pad).timed_; }

private:
    MaskPad(GstPad *pad, std::shared_ptr<MaskQueue> queue);

    static MaskPad &of(GstPad *pad) { return *static_cast<MaskPad *>(pad->chaindata); }

    GstFlowReturn chain(GstObject *element, GstBuffer *buffer);
    void handleEvent(GstEvent *event);
    void activate(bool active);
    BytePlane readIfNew(GstBuffer *buffer);
    void forgetPicture();
    GstClockTime endOf(GstClockTime timestamp, GstClockTime duration) const;

    GstPad *pad_;
    std::shared_ptr<MaskQueue> queue_;
    std::atomic<bool> timed_ = false;

    // Guarded by the pad's stream lock.
    GstSegment segment_{};
    Ref<GstBuffer> lastBuffer_; // a copy
    BytePlane lastMask_;
    MaskMode mode_ = MaskMode::Replace; // by which it was read
    bool ended_ = false;
    bool segmentDone_ = false;
    bool warned_ = false;
};

} // namespace mrf
