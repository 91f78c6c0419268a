// SPDX-License-Identifier: MIT

// Included once per Highway target, hence the toggling guard.
#if defined(MRF_MATTE_STRETCH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MRF_MATTE_STRETCH_INL_H
#undef MRF_MATTE_STRETCH_INL_H
#else
#define MRF_MATTE_STRETCH_INL_H
#endif

#include "matte/axis.h"
#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

/// Interpolates rows of coarser samples at one vector of columns. It may read a vector beyond the
/// last sample that it needs.
class Stretch {
public:
    /// For the columns from `x`, and rows that start at sample `first`.
    HWY_INLINE Stretch(const Axis &axis, int x, int first)
    {
        const auto centres = columnsFrom(x - axis.start) + splat(0.5F);
        const auto at =
            clamp(centres / splat(axis.step) - splat(0.5F), 0, static_cast<float>(axis.count - 1));
        const auto before = hn::ConvertTo(kInts, at);
        share_ = at - hn::ConvertTo(kFloats, before);
        before_ = tapsAt(before, first);
        after_ = tapsAt(hn::Min(before + hn::Set(kInts, 1), hn::Set(kInts, axis.count - 1)), first);
    }

    template <typename T>
    HWY_INLINE FloatVector operator()(const T *row) const
    {
        return lerp(hn::TableLookupLanes(load(row + before_.offset), before_.lanes),
                    hn::TableLookupLanes(load(row + after_.offset), after_.lanes), share_);
    }

private:
    struct Taps {
        int offset;
        decltype(hn::IndicesFromVec(kFloats, hn::Zero(kInts))) lanes;
    };

    static HWY_INLINE Taps tapsAt(hn::Vec<Ints> samples, int first)
    {
        const int least = hn::GetLane(samples);
        return {least - first, hn::IndicesFromVec(kFloats, samples - hn::Set(kInts, least))};
    }

    Taps before_;
    Taps after_;
    FloatVector share_;
};

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
