// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "image/plane.h"

namespace mrf {

/// The rows of a frame that show one instant: all of them, or one field. Subsampled chroma rows
/// alternate between the fields as luma rows do.
struct PictureRows {
    int first = 0;
    int step = 1;

    bool isField() const { return step == 2; }

    Size of(Size frame) const { return {frame.width, (frame.height - first + step - 1) / step}; }

    template <typename Byte>
    ComponentView<Byte> of(ComponentView<Byte> component) const
    {
        if (component.data)
            component.data = component.row(first);
        component.stride *= step;
        return component;
    }

    /// For a FrameView or a MutableFrameView.
    template <typename Frame>
    Frame of(Frame frame) const
    {
        frame.size = of(frame.size);
        for (auto &component : frame.components)
            component = of(component);
        return frame;
    }
};

constexpr PictureRows kTopField{0, 2};
constexpr PictureRows kBottomField{1, 2};

/// One field at the frame's full height, by a vertical-temporal median: still detail comes from the
/// other field, and what has moved is interpolated. There must be at least two rows.
PlaneU8 deinterlace(const Component &component, Size samples, PictureRows field);

} // namespace mrf
