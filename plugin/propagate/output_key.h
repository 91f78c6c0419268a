// SPDX-License-Identifier: MIT

#pragma once

#include "composite/keying.h"
#include "image/interlace.h"

namespace mrf {

/// The grey image that one output carries for a frame: a matte, or labels.
class OutputKey {
public:
    /// Sets the key of the frame, or of each field in turn. The last `alpha` must stay valid.
    void set(const Component &alpha, Size frame, PictureRows rows, const KeyEffects &effects = {});

    /// Multiplies the input's own alpha in.
    void multiply(const Component &alpha, Size frame);

    const Component &view() const { return view_; }

private:
    PlaneU8 storage_;
    PlaneU8 woven_; // the keys of both fields
    Component view_;
};

} // namespace mrf
