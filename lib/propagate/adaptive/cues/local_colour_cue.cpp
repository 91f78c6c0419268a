// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/local_colour_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/rows.h"

namespace mrf {
namespace {

constexpr int kCellsPerSide = 5;
constexpr int kCells = kCellsPerSide * kCellsPerSide;
// In standard deviations of the subject's extent.
constexpr float kCellSize = 0.9F;
constexpr int kDitherPeriod = 3;
constexpr float kLocalSeconds = 1.0F;
// The pseudocount in every bin of every cell, as a fraction of the subject's area.
constexpr float kPseudocount = 2e-5F;
constexpr float kMaxLocalLogit = 5;
// The tables decay through a common scale, and are rewritten only when it has fallen this low.
constexpr float kMinScale = 1e-3F;

/// The grid cell of each column. The cells are dithered, so that a blur of the result interpolates
/// between neighbouring cells with only one look-up per pixel.
PlaneF cellsAcross(const PlaneF &subject)
{
    const Size line{subject.width(), 1};
    PlaneF mass(line);
    mixRows(subject, 0, subject.height(), 0, subject.width(), mass.data());
    mass = normalised(std::move(mass));
    const PlaneF offset = columnIndices(line) - dot(columnIndices(line), mass);
    const float cellSize = kCellSize * std::sqrt(dot(offset * offset, mass) + 1);

    PlaneF cells(line);
    for (int x = 0; x < line.width; ++x) {
        const float dither = (static_cast<float>(x % kDitherPeriod) + 0.5F) / kDitherPeriod - 0.5F;
        const float place = offset.at(x, 0) / cellSize + dither + kCellsPerSide / 2.0F;
        cells.at(x, 0) = std::clamp(std::floor(place), 0.0F, kCellsPerSide - 1.0F);
    }
    return crop(cells, Box::of(subject.size()));
}

Bins binsOf(const RoiFeatures &features, const PlaneF &subject)
{
    const PlaneF rows = transpose(cellsAcross(transpose(subject)));
    return inRows(features.colours, rows * float{kCellsPerSide} + cellsAcross(subject));
}

PlaneF logitsOf(PlaneF subject, PlaneF background, float scale)
{
    const float pseudocount = kPseudocount / scale;
    return clampAbs(logRatio(blurBins(std::move(subject)) + pseudocount,
                             blurBins(std::move(background)) + pseudocount),
                    kMaxLocalLogit);
}

} // namespace

void LocalColourCue::init(const RoiFeatures &features, const UpdateLabels &targets)
{
    bins_ = binsOf(features, targets.labels);
    subject_ = background_ = PlaneF({kBins, kCells}, 0);
    scale_ = 1;
    count(targets, 1);
    logits_ = logitsOf(subject_, background_, scale_);
    frames_ = 0;
}

void LocalColourCue::addTerms(const FrameContext &frame, NetworkInputs &inputs)
{
    bins_ = binsOf(frame, max(frame.warpedMask, frame.maskHistory));
    inputs.set("localColour.learned", blur3x3(lookUp(logits_, bins_)) * kPerLogit);
}

void LocalColourCue::update(const FrameContext & /*frame*/, const UpdateLabels &targets)
{
    const float rate = learningRate(targets.seconds, kLocalSeconds);
    scale_ *= 1 - rate;
    if (scale_ < kMinScale) {
        for (PlaneF *table : {&subject_, &background_})
            *table = faded(std::move(*table), 1 - scale_);
        scale_ = 1;
    }
    count(targets, rate);

    // The tables change slowly, so it is enough to refresh one row of cells per frame.
    frames_ = (frames_ + 1) % kCellsPerSide;
    const Box cells{0, frames_ * kCellsPerSide, kBins, (frames_ + 1) * kCellsPerSide};
    paste(logitsOf(crop(subject_, cells), crop(background_, cells), scale_), 0, cells.top, logits_);
}

/// Adds the current frame's pixels, so that they make up `fraction` of each table.
void LocalColourCue::count(const UpdateLabels &targets, float fraction)
{
    const float area = sum(targets.labels);
    const float weight = fraction / (scale_ * (area + 1));
    addToBins(bins_, targets.subject * weight, 1, subject_);
    addToBins(bins_, targets.background * weight, 1, background_);
}

} // namespace mrf
