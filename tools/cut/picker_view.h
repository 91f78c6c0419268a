// SPDX-License-Identifier: MIT

#pragma once

#include <map>

#include "common/window.h"
#include "cut/marks.h"
#include "cut/proxy.h"

namespace mrf::tools::cut {

/// Draws the window of --pick: a frame, its marks and masks, and a timeline along its bottom.
class PickerView {
public:
    PickerView(const Proxy &proxy, double pixelAspect);

    /// `masks` are by subject. `drag` is a box that is being drawn, in the frame's pixels.
    Owned<GstSample> draw(int frame, const Marks &marks, const std::map<int, PlaneU8> &masks,
                          const Box &drag) const;

    // These take a place in the window.
    Point inFrame(Point place) const;
    bool isOnTimeline(Point place) const;
    int frameAt(Point place) const;

private:
    Point inWindow(Point point) const;
    void drawBox(const Box &box, Image3U8 &image) const;
    void drawTimeline(int frame, const Marks &marks, Image3U8 &image) const;

    const Proxy &proxy_;
    Size size_;
};

} // namespace mrf::tools::cut
