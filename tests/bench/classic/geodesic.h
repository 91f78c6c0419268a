// SPDX-License-Identifier: MIT

#pragma once

#include "classic/mixture.h"

namespace mrf::bench {

/// The kind of baseline that the paper compares with. A pixel takes the label of the seed pixel
/// nearest through space and time, where a path's length is how much the probability of subject
/// changes along it. That probability comes from the seed's colours. Paths never go back in time.
class Geodesic {
public:
    Geodesic(const BytePicture &picture, const Field &subject);

    /// The next frame's labels, 0 or 1.
    Field follow(const BytePicture &picture);

private:
    Field probabilityOf(const BytePicture &picture) const;

    ColourModels colours_;
    Field probability_;
    Field toSubject_;
    Field toBackground_;
};

} // namespace mrf::bench
