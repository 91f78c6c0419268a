// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"

namespace mrf {

constexpr float kFrameSeconds = 1.0F / 30;

/// A frame as OpenCV stores it.
inline FrameView viewOfBgr(const uint8_t *bgr, Size size)
{
    const auto component = [&](int offset) {
        return Component{bgr + offset, ptrdiff_t{3} * size.width, 3};
    };
    return {size, {component(2), component(1), component(0)}, {Colourimetry::Model::Rgb, true}};
}

} // namespace mrf
