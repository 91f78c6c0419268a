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
// Where the squared distance between the foreground and background colours is below this, alpha
// follows the labels instead, by a ramp of this slope.
constexpr float kLabelWeight = 200;
constexpr float kLabelSlope = 1.5F;
// Alpha is rescaled from this range, which removes noise from nearly transparent pixels, and the
// subject's own texture, which is stronger, from nearly opaque ones.
constexpr float kTransparent = 0.05F;
constexpr float kOpaque = 0.8F;
// Alpha may differ from the coverage by this factor, which confines soft values to a band.
constexpr float kBandFactor = 4;
// The coverage given to hair next to the labels.
constexpr float kHairCoverage = 0.3F;
// The change in alpha that is certainly motion, and the update rate per frame for small changes.
constexpr float kMotionChange = 0.6F;
constexpr float kMinRate = 0.3F;

// Space for kMaxSamples in whole vectors, and for a RowInterpolator to read past them.
constexpr int kPatchStride = 3 * kRowAlignment;

// Alpha is an affine function of a pixel's three samples, clamped by a bound.
enum Term : size_t { kOffset = 3, kBound, kTerms };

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
        // Vector loads need contiguous samples, and more than may be left in the frame's row.
        if (roi_.pixelStep != 1 || first_ + kPatchStride > across_.count) {
            const int count = across_.at(left + kTile - 1).after + 1 - first_;
            copySamples(roi_, {count, rows_.count}, {copy_[0].data(), kPatchStride});
            roi_ = {copy_[0].data(), kPatchStride};
        }
    }

    /// The tile's rows from column `x`, if the component is not subsampled.
    Component from(int x) const { return {roi_.data + x - first_, roi_.stride}; }

    HWY_INLINE void upsample(int x, Column &column) const
    {
        const RowInterpolator upsample(across_, x, first_);
        column.fill(rows_.count, [&](int row) HWY_ATTR { return upsample(roi_.row(row)); });
    }

    const Rows &rows() const { return rows_; }

private:
    Component component_;
    LinearMap1D across_;
    Rows rows_;
    int first_ = 0; // the first sample of a row that the tile needs
    Component roi_; // starts at that sample
    Patch<uint8_t> copy_{};
};

/// An adaptive temporal filter: it smooths small changes (noise), and passes large ones (motion).
HWY_INLINE FloatVector smoothOverTime(FloatVector alpha, FloatVector last)
{
    constexpr float kMotionLevels = 255 * kMotionChange;
    const auto change = alpha - last;
    const auto rate =
        hn::MulAdd(change * change, splat(1 / (kMotionLevels * kMotionLevels)), splat(kMinRate));
    return hn::MulAdd(change, hn::Min(rate, splat(1)), last);
}

/// Paints tiles that share their rows.
class TilePainter {
public:
    TilePainter(const EdgeInputs &edge, int top, int bottom)
        : edge_(edge), top_(top), height_(bottom - top),
          rows_(edge.down, top, bottom), cellsAcross_{0, kColourCell, edge.foreground[0].width()},
          cellRows_({0, kColourCell, edge.foreground[0].height()}, rows_.first,
                    rows_.first + rows_.count),
          samples_{Samples(edge.frame.components[0], edge.frame.size, top, bottom),
                   Samples(edge.frame.components[1], edge.frame.size, top, bottom),
                   Samples(edge.frame.components[2], edge.frame.size, top, bottom)}
    {
    }

    void paint(int left, PlaneU8 &matte)
    {
        // A tile's rows are far apart in memory, so they are prefetched while the terms are fitted.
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
        const RowInterpolator upsample(cellsAcross_, x, 0);
        std::array<Column, 3> fg, bg;
        for (size_t c = 0; c < 3; ++c) {
            fg[c].fill(upsample, edge_.foreground[c], cellRows_);
            bg[c].fill(upsample, edge_.background[c], cellRows_);
        }
        for (int row = 0; row < rows_.count; ++row) {
            const LinearMap1D::Place place = cellRows_.places[row];
            const std::array foreground{fg[0][place], fg[1][place], fg[2][place]};
            const std::array background{bg[0][place], bg[1][place], bg[2][place]};
            const auto terms = termsAt(x, rows_.first + row, foreground, background);
            for (size_t term = 0; term < kTerms; ++term)
                store(terms[term], &terms_[term][row][column]);
        }
    }

    /// The least-squares projection of a colour on the foreground-background colour line, on a
    /// scale of 255. It is regularised towards the labels where the two colours are similar.
    HWY_INLINE std::array<FloatVector, kTerms> termsAt(int x, int y,
                                                       const std::array<FloatVector, 3> &foreground,
                                                       std::array<FloatVector, 3> background) const
    {
        const BoundaryBand &band = edge_.band;
        const Segmentation &input = edge_.segmentation;
        auto coverage = load(band.coverage.row(y) + x) * splat(1.0F / BoundaryBand::kFullCoverage);
        if (!band.proximity.empty()) {
            const auto confidence = load(input.plateConfidence.row(y) + x);
            for (size_t c = 0; c < 3; ++c)
                background[c] = lerp(background[c], load(input.plate[c].row(y) + x), confidence);
            const auto hair =
                load(band.proximity.row(y) + x) * load(input.plateForeground.row(y) + x);
            coverage = hn::Max(coverage, hair * splat(kHairCoverage / BoundaryBand::kHairRadius));
        }

        const auto fraction =
            load(band.fraction.row(y) + x) * splat(1.0F / BoundaryBand::kFullFraction);
        const auto ramp =
            clamp(hn::MulAdd(fraction - splat(0.5F), splat(kLabelSlope), splat(0.5F)), 0, 1);
        std::array<FloatVector, kTerms> terms{splat(0), splat(0), splat(0),
                                              ramp * splat(kLabelWeight), splat(0)};
        auto norm = splat(kLabelWeight);
        for (size_t c = 0; c < 3; ++c) {
            const auto difference = foreground[c] - background[c];
            const auto slope = difference * splat(kChannelWeights[c]);
            norm = hn::MulAdd(slope, difference, norm);
            // The frame's samples are used unconverted, so the slopes include the conversion.
            for (size_t term = 0; term <= kOffset; ++term)
                terms[term] = hn::MulAdd(slope, splat(edge_.toWorking[c][term]), terms[term]);
            terms[kOffset] = hn::NegMulAdd(slope, background[c], terms[kOffset]);
        }
        constexpr float kGain = 255 / (kOpaque - kTransparent);
        const auto scale = splat(kGain) / norm;
        for (size_t term = 0; term <= kOffset; ++term)
            terms[term] = terms[term] * scale;
        terms[kOffset] = terms[kOffset] - splat(kTransparent * kGain);
        terms[kBound] = coverage * splat(255 * kBandFactor);
        return terms;
    }

    /// Paints the frame's columns from `x`. The terms start at the segmentation's column `first`.
    HWY_INLINE void apply(int x, int first, PlaneU8 &matte) const
    {
        const RowInterpolator upsample(edge_.across, x, first);
        std::array<Column, kTerms> terms;
        for (size_t term = 0; term < kTerms; ++term)
            terms[term].fill(rows_.count,
                             [&](int row) HWY_ATTR { return upsample(terms_[term][row].data()); });
        std::array<Column, 2> chroma;
        samples_[1].upsample(x, chroma[0]);
        samples_[2].upsample(x, chroma[1]);

        const Component luma = samples_[0].from(x);
        const WritableComponent out{matte.row(top_) + x, matte.stride()};
        const bool hasPrevious = edge_.hasPrevious;
        for (int row = 0, height = height_; row < height; ++row) {
            const LinearMap1D::Place place = rows_.places[row];
            const LinearMap1D::Place chromaPlace = samples_[1].rows().places[row];
            auto alpha = hn::MulAdd(load(luma.row(row)), terms[0][place], terms[kOffset][place]);
            alpha = hn::MulAdd(chroma[0][chromaPlace], terms[1][place], alpha);
            alpha = clamp(hn::MulAdd(chroma[1][chromaPlace], terms[2][place], alpha), 0, 255);
            if (hasPrevious)
                alpha = smoothOverTime(alpha, load(out.row(row)));
            const auto bound = terms[kBound][place];
            storeLevels(hn::Max(hn::Min(alpha, bound), bound - splat(255 * (kBandFactor - 1))),
                        out.row(row));
        }
    }

    const EdgeInputs &edge_;
    int top_;
    int height_;
    Rows rows_; // the tile's rows among the segmentation's
    LinearMap1D cellsAcross_;
    Rows cellRows_; // those rows among the colour cells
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
