// SPDX-License-Identifier: MIT

// Included once per Highway target, hence the toggling guard.
#if defined(MRF_IMAGE_INTERPOLATE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MRF_IMAGE_INTERPOLATE_INL_H
#undef MRF_IMAGE_INTERPOLATE_INL_H
#else
#define MRF_IMAGE_INTERPOLATE_INL_H
#endif

#include "base/simd-inl.h"
#include "image/linear_map.h"
#include "image/tiled_alpha.h"

// Bilinear upsampling a tile at a time, for values that need not be stored at full resolution.

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

// The most coarse samples, or colour cells, that one side of a tile can depend on.
constexpr int kMaxSamples = kTile + 2;

/// Interpolates rows of coarser samples at one vector of columns. It may read a vector beyond the
/// last sample that it needs.
class RowInterpolator {
public:
    /// For the columns from `x`, and rows that start at sample `first`.
    HWY_INLINE RowInterpolator(const LinearMap1D &axis, int x, int first)
    {
        const auto centres = columnsFrom(x - axis.start) + splat(0.5F);
        const auto at =
            clamp(centres / splat(axis.step) - splat(0.5F), 0, static_cast<float>(axis.count - 1));
        const auto before = hn::ConvertTo(kInts, at);
        fraction_ = at - hn::ConvertTo(kFloats, before);
        before_ = tapsAt(before, first);
        after_ = tapsAt(hn::Min(before + hn::Set(kInts, 1), hn::Set(kInts, axis.count - 1)), first);
    }

    template <typename T>
    HWY_INLINE FloatVector operator()(const T *row) const
    {
        return lerp(hn::TableLookupLanes(load(row + before_.offset), before_.lanes),
                    hn::TableLookupLanes(load(row + after_.offset), after_.lanes), fraction_);
    }

private:
    struct Taps {
        int offset;
        decltype(hn::IndicesFromVec(kFloats, hn::Zero(kInts))) lanes;
    };

    static HWY_INLINE Taps tapsAt(hn::Vec<Ints> samples, int first)
    {
        const int lowest = hn::GetLane(samples);
        return {lowest - first, hn::IndicesFromVec(kFloats, samples - hn::Set(kInts, lowest))};
    }

    Taps before_;
    Taps after_;
    FloatVector fraction_;
};

/// The positions of a tile's rows among coarser rows, counted from the first that is needed.
struct Rows {
    Rows(const LinearMap1D &axis, int top, int bottom)
        : first(axis.at(top).before), count(axis.at(bottom - 1).after + 1 - first)
    {
        for (int y = top; y < bottom; ++y) {
            const auto [before, after, fraction] = axis.at(y);
            places[y - top] = {before - first, after - first, fraction};
        }
    }

    int first;
    int count;
    std::array<LinearMap1D::Place, kMaxSamples> places{};
};

/// Rows of coarse samples, interpolated at one vector of columns.
class Column {
public:
    /// `valueOf` gives each of the rows.
    template <typename Source>
    HWY_INLINE void fill(int count, Source valueOf)
    {
        auto value = valueOf(0);
        for (int row = 0; row + 1 < count; ++row) {
            const auto next = valueOf(row + 1);
            set(row, value, next - value);
            value = next;
        }
        set(count - 1, value, splat(0));
    }

    HWY_INLINE void fill(const RowInterpolator &upsample, const PlaneF &plane, const Rows &rows)
    {
        fill(rows.count, [&](int row) HWY_ATTR { return upsample(plane.row(rows.first + row)); });
    }

    HWY_INLINE FloatVector operator[](const LinearMap1D::Place &place) const
    {
        const Row &row = rows_[place.before];
        return hn::MulAdd(load(row.delta.data()), splat(place.fraction), load(row.value.data()));
    }

private:
    // Not vectors: on Arm, GCC compiles an implicit constructor without the target's instructions.
    struct alignas(FloatVector) Row {
        std::array<float, hn::MaxLanes(kFloats)> value;
        std::array<float, hn::MaxLanes(kFloats)> delta; // to the next row
    };

    HWY_INLINE void set(int row, FloatVector value, FloatVector delta)
    {
        hn::Store(value, kFloats, rows_[row].value.data());
        hn::Store(delta, kFloats, rows_[row].delta.data());
    }

    std::array<Row, kMaxSamples> rows_;
};

/// For values from 0 to 255.
HWY_INLINE void storeLevels(FloatVector levels, uint8_t *out)
{
    // Highway 1.0.3's TruncateTo picks the wrong bytes on AVX3_DL.
    hn::StoreU(hn::DemoteTo(kBytes, roundSmall(levels)), kBytes, out);
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
