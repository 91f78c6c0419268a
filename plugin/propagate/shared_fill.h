// SPDX-License-Identifier: MIT

#pragma once

#include "frames.h"
#include "image/tiled_alpha.h"

namespace mrf {

/// Makes A420 output from the I420 input's own memory and a plane of alpha, so that the fill is not
/// copied. Both memories are read-only, and the input stays referenced while the output is.
class SharedFill {
public:
    /// Takes the answer to the allocation query. Downstream's own memory is used if it offers any.
    void configure(const GstVideoInfo &in, const GstVideoInfo &out, GstQuery *allocation);

    /// False if the layout does not suit downstream, or if upstream may run out of buffers.
    bool accepts(GstBuffer *input) const;

    /// Adds the memories to an empty buffer. `tiles` are the key's, or empty.
    void compose(const MappedFrame &input, const Component &key, const Plane<TileState> &tiles,
                 GstBuffer *output);

private:
    GstPtr<GstBuffer> alphaFor(const Component &key, const Plane<TileState> &tiles);

    GstVideoInfo in_{};
    GstVideoInfo out_{};
    bool readsVideoMeta_ = false;
    GstPtr<GstBufferPool> alphas_; // null while nothing is shared
};

} // namespace mrf
