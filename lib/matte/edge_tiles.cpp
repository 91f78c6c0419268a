// SPDX-License-Identifier: MIT

#include "matte/edge_tiles.h"

#include "image/samples.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matte/edge_tiles.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "matte/interpolate-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

// Luma varies more than chroma within a surface, and so counts for less.
constexpr std::array kChannelWeights{1.0F, 3.0F, 3.0F};
// Where the sides' colours are closer than the root of this, alpha follows the labels instead, by
// a ramp of this slope.
constexpr float kLabelWeight = 200;
constexpr float kLabelSlope = 1.5F;
// Stretching alpha from this range pushes noise out of the nearly clear, and the subject's own
// texture, which is stronger, out of the nearly solid.
constexpr float kClear = 0.05F;
constexpr float kSolid = 0.8F;
// Alpha may stray from the coverage by this factor, which confines it to a band.
constexpr float kFreedom = 4;
// The coverage that a wisp next to the labels is granted.
constexpr float kWispCoverage = 0.3F;
// The change in alpha that is surely real, and the share of the slightest that is taken each frame.
constexpr float kRealChange = 0.6F;
constexpr float kMinTaken = 0.3F;

// Room for kMostSamples in whole vectors, and for a Stretch to read on.
constexpr int kPatchStride = 3 * kRowAlignment;

// Alpha is an affine function of a pixel's three samples, kept within a reach.
enum Term : size_t { kOffset = 3, kReach, kTerms };

template <typename T>
using Patch = std::array<std::array<T, kPatchStride>, kMaxSamples>;

/// One component of the frame, at the pixels of one tile after another.
class Samples {
public:
    Samples(const Component &component, Size frame, int top, int bottom)
        : component_(component), across_{0, static_cast<float>(1 << component.shiftX),
                                         samplesOf(component, frame).width},
          rows_({0, static_cast<float>(1 << component.shiftY), samplesOf(component, frame).height},
                top, bottom)
    {
    }

    void prefetch(int left) const
    {
        const uint8_t *start = component_.row(rows_.first) +
                               ptrdiff_t{left >> component_.shiftX} * component_.pixelStep;
        for (int row = 0; row < rows_.count; ++row)
            hwy::Prefetch(start + row * component_.stride);
    }

    void moveTo(int left)
    {
        first_ = across_.at(left).before;
        roi_ = {component_.row(rows_.first) + ptrdiff_t{first_} * component_.pixelStep,
                component_.stride, component_.pixelStep};
        // Vectors need samples side by side, and more of them than a frame's row may have left.
        if (roi_.pixelStep != 1 || first_ + kPatchStride > across_.count) {
            const int count = across_.at(left + kTile - 1).after + 1 - first_;
            copySamples(roi_, {count, rows_.count}, {copy_[0].data(), kPatchStride});
            roi_ = {copy_[0].data(), kPatchStride};
        }
    }

    /// The tile's rows from column `x`, if the component is not subsampled.
    Component from(int x) const { return {roi_.data + x - first_, roi_.stride}; }

    HWY_INLINE void stretch(int x, Column &column) const
    {
        const RowInterpolator stretch(across_, x, first_);
        column.fill(rows_.count, [&](int row) HWY_ATTR { return stretch(roi_.row(row)); });
    }

    const Rows &rows() const { return rows_; }

private:
    Component component_;
    LinearMap1D across_;
    Rows rows_;
    int first_ = 0; // the first sample of a row that the tile needs
    Component roi_; // from there
    Patch<uint8_t> copy_{};
};

/// Takes a small change, which is noise, slowly, and a large one, which is motion, at once.
HWY_INLINE FloatVector steadied(FloatVector alpha, FloatVector last)
{
    constexpr float kRealLevels = 255 * kRealChange;
    const auto change = alpha - last;
    const auto taken =
        hn::MulAdd(change * change, splat(1 / (kRealLevels * kRealLevels)), splat(kMinTaken));
    return hn::MulAdd(change, hn::Min(taken, splat(1)), last);
}

/// Paints tiles that share their rows.
class TilePainter {
public:
    TilePainter(const EdgeInputs &edge, int top, int bottom)
        : edge_(edge), top_(top), height_(bottom - top),
          rows_(edge.down, top, bottom), cellsAcross_{0, kColourCell, edge.subject[0].width()},
          cellRows_({0, kColourCell, edge.subject[0].height()}, rows_.first,
                    rows_.first + rows_.count),
          samples_{Samples(edge.frame.components[0], edge.frame.size, top, bottom),
                   Samples(edge.frame.components[1], edge.frame.size, top, bottom),
                   Samples(edge.frame.components[2], edge.frame.size, top, bottom)}
    {
    }

    void paint(int left, PlaneU8 &matte)
    {
        // A tile's rows are far apart in memory, and can arrive while the terms are fitted.
        for (const Samples &samples : samples_)
            samples.prefetch(left);
        for (int row = 0; row < height_; ++row)
            hwy::Prefetch(matte.row(top_ + row) + left);
        const auto [first, last] = edge_.across.under(left, kTile);
        for (int x = first; x <= last; x += laneCount())
            fit(x, x - first);
        for (Samples &samples : samples_)
            samples.moveTo(left);
        for (int x = left; x < left + kTile; x += laneCount())
            apply(x, first, matte);
    }

private:
    /// Fills in the terms at the segmentation's columns from `x`.
    HWY_INLINE void fit(int x, int column)
    {
        const RowInterpolator stretch(cellsAcross_, x, 0);
        std::array<Column, 3> subjects, rooms;
        for (size_t c = 0; c < 3; ++c) {
            subjects[c].fill(stretch, edge_.subject[c], cellRows_);
            rooms[c].fill(stretch, edge_.background[c], cellRows_);
        }
        for (int row = 0; row < rows_.count; ++row) {
            const LinearMap1D::Place place = cellRows_.places[row];
            const std::array subject{subjects[0][place], subjects[1][place], subjects[2][place]};
            const std::array background{rooms[0][place], rooms[1][place], rooms[2][place]};
            const auto terms = termsAt(x, rows_.first + row, subject, background);
            for (size_t term = 0; term < kTerms; ++term)
                store(terms[term], &terms_[term][row][column]);
        }
    }

    /// The least-squares place of a colour between the two sides', held to the labels where they
    /// are alike. It is on a scale of 255.
    HWY_INLINE std::array<FloatVector, kTerms> termsAt(int x, int y,
                                                       const std::array<FloatVector, 3> &subject,
                                                       std::array<FloatVector, 3> background) const
    {
        const BoundaryBand &outline = edge_.outline;
        const Segmentation &found = edge_.segmentation;
        auto coverage =
            load(outline.coverage.row(y) + x) * splat(1.0F / BoundaryBand::kFullCoverage);
        if (!outline.proximity.empty()) {
            const auto confidence = load(found.plateConfidence.row(y) + x);
            for (size_t c = 0; c < 3; ++c)
                background[c] = lerp(background[c], load(found.plate[c].row(y) + x), confidence);
            const auto wisp =
                load(outline.proximity.row(y) + x) * load(found.plateForeground.row(y) + x);
            coverage = hn::Max(coverage, wisp * splat(kWispCoverage / BoundaryBand::kHairRadius));
        }

        const auto fraction =
            load(outline.fraction.row(y) + x) * splat(1.0F / BoundaryBand::kFullFraction);
        const auto ramp =
            clamp(hn::MulAdd(fraction - splat(0.5F), splat(kLabelSlope), splat(0.5F)), 0, 1);
        std::array<FloatVector, kTerms> terms{splat(0), splat(0), splat(0),
                                              ramp * splat(kLabelWeight), splat(0)};
        auto norm = splat(kLabelWeight);
        for (size_t c = 0; c < 3; ++c) {
            const auto gap = subject[c] - background[c];
            const auto slope = gap * splat(kChannelWeights[c]);
            norm = hn::MulAdd(slope, gap, norm);
            // The frame's own samples are used as they are, so the slopes take on their conversion.
            for (size_t term = 0; term <= kOffset; ++term)
                terms[term] = hn::MulAdd(slope, splat(edge_.toWorking[c][term]), terms[term]);
            terms[kOffset] = hn::NegMulAdd(slope, background[c], terms[kOffset]);
        }
        constexpr float kGain = 255 / (kSolid - kClear);
        const auto scale = splat(kGain) / norm;
        for (size_t term = 0; term <= kOffset; ++term)
            terms[term] = terms[term] * scale;
        terms[kOffset] = terms[kOffset] - splat(kClear * kGain);
        terms[kReach] = coverage * splat(255 * kFreedom);
        return terms;
    }

    /// Paints the frame's columns from `x`. The terms start at the segmentation's column `first`.
    HWY_INLINE void apply(int x, int first, PlaneU8 &matte) const
    {
        const RowInterpolator stretch(edge_.across, x, first);
        std::array<Column, kTerms> terms;
        for (size_t term = 0; term < kTerms; ++term)
            terms[term].fill(rows_.count,
                             [&](int row) HWY_ATTR { return stretch(terms_[term][row].data()); });
        std::array<Column, 2> chroma;
        samples_[1].stretch(x, chroma[0]);
        samples_[2].stretch(x, chroma[1]);

        const Component luma = samples_[0].from(x);
        const WritableComponent out{matte.row(top_) + x, matte.stride()};
        const bool steady = edge_.steady;
        for (int row = 0, height = height_; row < height; ++row) {
            const LinearMap1D::Place place = rows_.places[row];
            const LinearMap1D::Place chromaPlace = samples_[1].rows().places[row];
            auto alpha = hn::MulAdd(load(luma.row(row)), terms[0][place], terms[kOffset][place]);
            alpha = hn::MulAdd(chroma[0][chromaPlace], terms[1][place], alpha);
            alpha = clamp(hn::MulAdd(chroma[1][chromaPlace], terms[2][place], alpha), 0, 255);
            if (steady)
                alpha = steadied(alpha, load(out.row(row)));
            const auto reach = terms[kReach][place];
            storeLevels(hn::Max(hn::Min(alpha, reach), reach - splat(255 * (kFreedom - 1))),
                        out.row(row));
        }
    }

    const EdgeInputs &edge_;
    int top_;
    int height_;
    Rows rows_; // among the segmentation's
    LinearMap1D cellsAcross_;
    Rows cellRows_; // where those lie among the cells
    std::array<Samples, 3> samples_;
    std::array<Patch<float>, kTerms> terms_{};
};

} // namespace

void paintEdgeTilesKernel(const EdgeInputs &edge, std::span<const int> columns, int row,
                          PlaneU8 &matte)
{
    const Box first = tileAt(0, row, edge.frame.size);
    TilePainter painter(edge, first.top, first.bottom);
    for (const int column : columns)
        painter.paint(column * kTile, matte);
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(paintEdgeTilesKernel);

void paintEdgeTiles(const EdgeInputs &edge, std::span<const int> columns, int row, PlaneU8 &matte)
{
    HWY_DYNAMIC_DISPATCH(paintEdgeTilesKernel)(edge, columns, row, matte);
}

} // namespace mrf
#endif
