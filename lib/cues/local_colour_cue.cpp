// SPDX-License-Identifier: MIT

#include "cues/local_colour_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr int kCellsPerSide = 5;
constexpr int kCells = kCellsPerSide * kCellsPerSide;
// In standard deviations of the subject's extent.
constexpr float kCellSize = 0.9F;
constexpr float kLocalSeconds = 0.8F;
constexpr float kRareShare = 2e-5F;

/// Each pixel's cell along one axis. Dither blends neighbouring cells at no cost.
Field cellsAlong(const Field &position, const Field &subject, const Field &dither)
{
    const float area = sum(subject) + 1e-3F;
    const Field offset = position - dot(position, subject) / area;
    const float deviation = std::sqrt(dot(offset * offset, subject) / area + 1);
    const Field place = offset * (1 / (deviation * kCellSize)) + dither;
    Field cell(place.size(), 0);
    for (int border = 1; border < kCellsPerSide; ++border)
        cell = std::move(cell) + above(place, static_cast<float>(border) - kCellsPerSide / 2.0F);
    return cell;
}

Field ditherOf(Size size, int shift)
{
    Field dither(size);
    for (int y = 0; y < std::min(size.height, 3); ++y)
        for (int x = 0; x < size.width; ++x)
            dither.at(x, y) = static_cast<float>((shift ? x : y) % 3 - 1) / 3;
    for (int y = 3; y < size.height; ++y)
        std::copy_n(dither.row(y - 3), size.width, dither.row(y));
    return dither;
}

Bins binsOf(const Sight &sight, const Field &subject)
{
    const Size size = subject.size();
    return inRows(sight.colours,
                  cellsAlong(rowIndices(size), subject, ditherOf(size, 0)) * float{kCellsPerSide} +
                      cellsAlong(columnIndices(size), subject, ditherOf(size, 1)));
}

Field shares(const Bins &bins, const Field &weights, const Field &labels)
{
    return countBins(bins, weights, 1, kCells) * (1 / (sum(labels) + 1));
}

} // namespace

void LocalColourCue::seed(const Sight &sight, const Verdict &verdict)
{
    const Bins bins = binsOf(sight, verdict.labels);
    subject_ = shares(bins, verdict.subject, verdict.labels);
    background_ = shares(bins, verdict.background, verdict.labels);
}

void LocalColourCue::weigh(const Observation &now, Evidence &evidence)
{
    bins_ = binsOf(now, now.expected);
    const Field odds = lookUp(
        logRatio(blurBins(subject_) + kRareShare, blurBins(background_) + kRareShare), bins_);
    evidence.add("local.colour", smooth(limit(odds, 5.0F)));
}

void LocalColourCue::learn(const Observation & /*now*/, const Verdict &verdict)
{
    const float rate = learningRate(verdict.seconds, kLocalSeconds);
    subject_ = fadeTo(std::move(subject_), shares(bins_, verdict.subject, verdict.labels), rate);
    background_ =
        fadeTo(std::move(background_), shares(bins_, verdict.background, verdict.labels), rate);
}

} // namespace mrf
