// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/classic/mixture.h"

namespace mrf::bench {

/// The kind of baseline that the paper compares with. A pixel takes the label of the seed pixel
/// nearest through space and time, where a path's length is the total change of the foreground
/// probability along it. That probability comes from the seed's colours. Paths never go back in
/// time.
class Geodesic {
public:
    Geodesic(const Image3U8 &picture, const PlaneF &subject);

    /// The next frame's labels, 0 or 1.
    PlaneF follow(const Image3U8 &picture);

private:
    PlaneF probabilityOf(const Image3U8 &picture) const;

    ColourModels colours_;
    PlaneF probability_;
    PlaneF toSubject_;
    PlaneF toBackground_;
};

} // namespace mrf::bench
