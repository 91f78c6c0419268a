// SPDX-License-Identifier: MIT

#pragma once

#include "background/backdrop_queue.h"

namespace mrf {

/// The `backdrop_sink` pad: puts its frames in a BackdropQueue. Nothing is forwarded downstream.
class BackdropSinkPad {
public:
    /// Gives `pad` its functions and an instance, which lives as long as the pad does.
    static void attach(GstPad *pad, std::shared_ptr<BackdropQueue> queue);

    /// Call this before the pad is released. Its source may then run on without a not-linked error,
    /// until it is linked again.
    static void discardWhatFollows(GstPad *pad);

    // For attachSidePad.
    BackdropSinkPad(GstPad *pad, std::shared_ptr<BackdropQueue> queue);
    GstFlowReturn chain(GstObject *element, GstPtr<GstBuffer> buffer);
    bool handleEvent(GstEvent *event);
    void activate(bool active);
    void setLinked(bool linked) { queue_->setOpen(linked); }

private:
    GstPad *pad_;
    std::shared_ptr<BackdropQueue> queue_;

    // Guarded by the pad's stream lock.
    GstSegment segment_{};
    GstVideoInfo info_{};
    Orientation orientation_;
    GstClockTime expected_ = 0; // for a frame with no timestamp
    bool videoWasLinked_ = false;
};

} // namespace mrf
