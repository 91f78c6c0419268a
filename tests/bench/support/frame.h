// SPDX-License-Identifier: MIT

#pragma once

#include <memory>

#include <gst/gst.h>

#include "image/frame.h"
#include "image/plane.h"

namespace mrf::bench {

/// DAVIS's rate, which its folders of pictures do not state.
constexpr int kDefaultFrameRate = 24;

/// A frame of 8-bit video. Copies share its pixels, which live as long as any of them.
class Frame {
public:
    /// Takes over the caller's reference.
    explicit Frame(GstSample *sample);

    const FrameView &view() const { return view_; }
    /// How long it is shown.
    float seconds() const { return seconds_; }
    GstSample *sample() const;

    /// A copy of the first component, which is all there is of a grey frame.
    PlaneU8 luma() const;
    PlaneU8 alpha() const;

private:
    struct Mapping;

    std::shared_ptr<Mapping> mapping_;
    FrameView view_;
    float seconds_;
};

} // namespace mrf::bench
