// SPDX-License-Identifier: MIT

#include "cues/local_colour_cue.h"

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
// The share of the subject's area that every bin of every cell is granted.
constexpr float kRareShare = 2e-5F;
constexpr float kMostLocalOdds = 5;
// The tables fade by the worth of a count, and are rewritten only when that has sunk this low.
constexpr float kLeastWorth = 1e-3F;

/// A function of the column alone: the cell that each belongs to. Dither, once smoothed, blends
/// neighbouring cells at the cost of a single look-up.
Field cellsAcross(const Field &subject)
{
    const Size line{subject.width(), 1};
    Field mass(line);
    mixRows(subject, 0, subject.height(), 0, subject.width(), mass.data());
    mass = normalised(std::move(mass));
    const Field offset = columnIndices(line) - dot(columnIndices(line), mass);
    const float cellSize = kCellSize * std::sqrt(dot(offset * offset, mass) + 1);

    Field cells(line);
    for (int x = 0; x < line.width; ++x) {
        const float dither = (static_cast<float>(x % kDitherPeriod) + 0.5F) / kDitherPeriod - 0.5F;
        const float place = offset.at(x, 0) / cellSize + dither + kCellsPerSide / 2.0F;
        cells.at(x, 0) = std::clamp(std::floor(place), 0.0F, kCellsPerSide - 1.0F);
    }
    return crop(cells, Box::of(subject.size()));
}

Bins binsOf(const Sight &sight, const Field &subject)
{
    const Field rows = transpose(cellsAcross(transpose(subject)));
    return inRows(sight.colours, rows * float{kCellsPerSide} + cellsAcross(subject));
}

Field oddsOf(Field subject, Field background, float worth)
{
    const float rare = kRareShare / worth;
    return limit(
        logRatio(blurBins(std::move(subject)) + rare, blurBins(std::move(background)) + rare),
        kMostLocalOdds);
}

} // namespace

void LocalColourCue::seed(const Sight &sight, const Verdict &verdict)
{
    bins_ = binsOf(sight, verdict.labels);
    subject_ = background_ = Field({kBins, kCells}, 0);
    worth_ = 1;
    count(verdict, 1);
    odds_ = oddsOf(subject_, background_, worth_);
    frames_ = 0;
}

void LocalColourCue::weigh(const Observation &now, Evidence &evidence)
{
    bins_ = binsOf(now, max(now.expected, now.silhouette));
    evidence.add("localColour.learned", smooth(lookUp(odds_, bins_)));
}

void LocalColourCue::learn(const Observation & /*now*/, const Verdict &verdict)
{
    const float rate = learningRate(verdict.seconds, kLocalSeconds);
    worth_ *= 1 - rate;
    if (worth_ < kLeastWorth) {
        for (Field *table : {&subject_, &background_})
            *table = faded(std::move(*table), 1 - worth_);
        worth_ = 1;
    }
    count(verdict, rate);

    // The tables change slowly, so it is enough to bring one row of cells up to date a frame.
    frames_ = (frames_ + 1) % kCellsPerSide;
    const Box cells{0, frames_ * kCellsPerSide, kBins, (frames_ + 1) * kCellsPerSide};
    paste(oddsOf(crop(subject_, cells), crop(background_, cells), worth_), 0, cells.top, odds_);
}

/// Adds the present frame's pixels, so that they make up `share` of each table.
void LocalColourCue::count(const Verdict &verdict, float share)
{
    const float area = sum(verdict.labels);
    const float weight = share / (worth_ * (area + 1));
    addToBins(bins_, verdict.subject * weight, 1, subject_);
    addToBins(bins_, verdict.background * weight, 1, background_);
}

} // namespace mrf
