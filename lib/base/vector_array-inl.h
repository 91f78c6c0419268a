// SPDX-License-Identifier: MIT

// Included once per Highway target, hence the toggling guard.
#if defined(MRF_BASE_VECTOR_ARRAY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MRF_BASE_VECTOR_ARRAY_INL_H
#undef MRF_BASE_VECTOR_ARRAY_INL_H
#else
#define MRF_BASE_VECTOR_ARRAY_INL_H
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

/// Replaces std::array, whose constructor GCC compiles without the target's instructions on Arm.
template <typename Vector, size_t kCount>
class VectorArray {
public:
    HWY_INLINE explicit VectorArray(Vector value)
    {
#pragma GCC unroll 16
        for (Vector &vector : vectors_)
            vector = value;
    }

    HWY_INLINE Vector &operator[](size_t index)
    {
        return vectors_[index];
    }
    HWY_INLINE const Vector &operator[](size_t index) const
    {
        return vectors_[index];
    }

private:
    Vector vectors_[kCount]; // NOLINT(*-avoid-c-arrays)
};

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
