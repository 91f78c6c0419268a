// SPDX-License-Identifier: MIT

#pragma once

#include "image/interlace.h"
#include "image/samples.h"
#include "propagate/options.h"

namespace mrf {

/// The grey image that one output carries for a frame: a matte, or labels.
class OutputKey {
public:
    /// Sets the key of the frame, or of each field in turn. The last `alpha` must stay valid. An
    /// empty one gives the fallback.
    void set(const PlaneU8 &alpha, Size frame, PictureRows rows,
             const MatteAdjustments &adjustments, Fallback fallback);

    /// Multiplies the input's own alpha in.
    void multiply(const Component &alpha, Size frame);

    bool hasSubject() const { return hasSubject_; }
    const Component &view() const { return view_; }

private:
    PlaneU8 storage_;
    PlaneU8 woven_; // the keys of both fields
    Component view_;
    bool hasSubject_ = false;
};

} // namespace mrf
