// SPDX-License-Identifier: MIT

#pragma once

#include <span>
#include <vector>

#include "image/plane.h"

// docs/benchmarks.md defines the scores.

namespace mrf::bench {

/// Alpha above this counts as foreground.
constexpr uint8_t kSubjectThreshold = 127;

/// How one matte compares with the ground truth. All but `f` and `dtSsd` are sums over pixels.
struct FrameScore {
    int truePositives = 0;
    int falsePositives = 0;
    int falseNegatives = 0;
    int flips = 0;
    double alphaError = 0;
    double gradientError = 0;
    double dtSsd = 0;
    double f = 0;

    double j() const;
};

struct Scores {
    double j = 0;
    double f = 0;
    double precision = 0;
    double recall = 0;
    double wrong = 0;
    double flicker = 0;
    double alphaError = 0;
    double gradientError = 0;
    double dtSsd = 0;
};

/// Scores the mattes of one clip, in order and starting with the seed frame.
class ClipScorer {
public:
    /// An empty `matte` is a transparent one, as the tracker gives while it is lost.
    const FrameScore &add(const PlaneU8 &matte, const PlaneU8 &truth);

    std::span<const FrameScore> frames() const { return frames_; }
    /// Over all frames but the first and the last.
    Scores scores() const;

private:
    std::vector<FrameScore> frames_;
    PlaneU8 lastAlpha_;
    PlaneU8 lastTruth_;
};

/// The scores of a range of frames, which must not be empty.
Scores summarise(std::span<const FrameScore> frames);

/// The values other than 0, in order.
std::vector<uint8_t> labelsIn(const PlaneU8 &labels);

/// For each of the truth's `objects`, the label of `found` that overlaps it most and is not taken
/// by an object before it. A detector numbers its subjects in an order of its own.
std::vector<uint8_t> matchLabels(const PlaneU8 &truth, std::span<const uint8_t> objects,
                                 const PlaneU8 &found);

Scores meanOf(std::span<const Scores> clips);

} // namespace mrf::bench
