// SPDX-License-Identifier: MIT

// Included once per Highway target, hence the toggling guard.
#if defined(MRF_IMAGE_COLOUR_MATRIX_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MRF_IMAGE_COLOUR_MATRIX_INL_H
#undef MRF_IMAGE_COLOUR_MATRIX_INL_H
#else
#define MRF_IMAGE_COLOUR_MATRIX_INL_H
#endif

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

/// Applies one row of a ColourMatrix, and clips to the range of video.
HWY_INLINE FloatVector mixColours(const std::array<float, 4> &mix, FloatVector y, FloatVector u,
                                  FloatVector v)
{
    const auto mixed = hn::MulAdd(u, splat(mix[1]), hn::MulAdd(y, splat(mix[0]), splat(mix[3])));
    return clamp(hn::MulAdd(v, splat(mix[2]), mixed), kBlack, kWhite);
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
