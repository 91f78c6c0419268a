// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include <gst/gst.h>

#include "propagate/pending_seeds.h"
#include "seed/seed_input.h"

namespace mrf {

/// Turns drags in a video sink's window into boxes and strokes, and clicks into points. All methods
/// are thread-safe.
class NavigationHandler {
public:
    explicit NavigationHandler(PendingSeeds &pendingSeeds) : pendingSeeds_(pendingSeeds) {}

    /// Takes a navigation event. With no subject, the left button draws a box. With
    /// `wantsPoints`, a click is a point, and so a press paints nothing until the pointer moves.
    void handle(GstEvent *event, bool hasSubject, bool wantsPoints);

    void setFrameSize(Size size);

    /// The outline of the box that is being dragged, if one is.
    std::vector<Stroke> rubberBand() const;

    /// Ends a drag with no effect.
    void cancel();

private:
    enum class Tool { None, Box, Subject, Background };

    struct Drag {
        Tool tool = Tool::None;
        Point start;
        Point last;
        Size frame;
        bool mayBePoint = false;

        float brush() const;
    };

    void moveTo(Point point, bool released);

    PendingSeeds &pendingSeeds_;
    Synchronized<Drag> drag_;
};

/// The strokes that the overlay shows: all since the user last paused.
class StrokeOverlay {
public:
    /// Takes each frame's new strokes, and how long that frame lasts.
    void advance(const std::vector<Stroke> &added, GstClockTime duration)
    {
        if (added.empty() ? sinceLast_ > kLinger : strokes_.size() > kMaxStrokes)
            strokes_.clear();
        strokes_.insert(strokes_.end(), added.begin(), added.end());
        sinceLast_ = (added.empty() ? sinceLast_ : 0) + duration;
    }

    const std::vector<Stroke> &strokes() const { return strokes_; }

private:
    static constexpr GstClockTime kLinger = GST_SECOND / 2;
    // Bounds the time spent painting, since every stroke is drawn on every frame.
    static constexpr size_t kMaxStrokes = 1000;

    std::vector<Stroke> strokes_;
    GstClockTime sinceLast_ = 0;
};

} // namespace mrf
