// SPDX-License-Identifier: MIT

#pragma once

#include "pending_seeds.h"

namespace mrf {

/// Turns drags in a video sink's window into boxes and strokes. All methods are thread-safe.
class NavigationHandler {
public:
    explicit NavigationHandler(PendingSeeds &pendingSeeds) : pendingSeeds_(pendingSeeds) {}

    /// Takes a navigation event. With no subject, the left button draws a box.
    void handle(GstEvent *event, bool hasSubject);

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

        float brush() const;
    };

    void moveTo(Point point, bool released);

    PendingSeeds &pendingSeeds_;
    Synchronized<Drag> drag_;
};

} // namespace mrf
