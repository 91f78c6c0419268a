// SPDX-License-Identifier: MIT

#include "adaptive/identity.h"

#include "adaptive/parts.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/regions.h"
#include "ramp.h"

namespace mrf {
namespace {

// Likeness is the Bhattacharyya coefficient of some pixels' colours and the subject's.
constexpr Ramp kConfidence{0.35F, 0.9F};
constexpr Ramp kLearning{0.5F, 0.7F};
// The likeness at which a figure is taken for the subject. One that was picked out by its colours
// has an easier test than one that stands before the plate, and needs more.
constexpr float kSameColoured = 0.78F;
constexpr float kSameFigure = 0.68F;
// The likeness of colours from which a figure that somebody else found is the subject, and the
// share of it that must stand before the plate, where that is known.
constexpr float kRecognised = 0.6F;
constexpr float kLeastOccupied = 0.4F;
// The subject has vanished if in one frame its likeness falls to the first share; or to the
// second, while the match of its fine structure is this poor and this far below what is usual.
constexpr float kUtterFall = 0.4F;
constexpr float kSuddenFall = 0.88F;
constexpr float kBrokenStructure = 0.23F;
constexpr float kStructureFall = 0.22F;
constexpr float kStructureSeconds = 0.1F;
// Labels that take this much more of the scene than the subject usually does are a flood.
constexpr float kFlood = 0.45F;
// The usual area keeps up with a subject who comes closer, but not with one who leaves.
constexpr float kGrowthSeconds = 0.5F;
constexpr float kShrinkSeconds = 5;
// The remains of a subject that is leaving would teach the cues only its last colours.
constexpr Ramp kWholeness{0.1F, 0.6F};

constexpr float kSearchPixels = 20000;
// A candidate pixel has at least these log odds by its colour; and no pixel has more say than this.
constexpr float kCandidateOdds = 0.7F;
constexpr float kMostSay = 2;
// The least share of its usual area at which the subject is recognised.
constexpr float kLeastShowing = 0.04F;
// Only the largest few figures are worth a histogram.
constexpr size_t kCandidates = 4;

/// 1 where somebody may be: by the plate where it is known, else by colour.
Field candidatePixels(const Sight &sight, const ClassModel &memory)
{
    Field odds = limit(memory.logOdds(sight.colours) - kCandidateOdds, kMostSay);
    if (!sight.room.empty())
        odds = odds * (1.0F - sight.room.trust) +
               (sight.room.occupied * 2.0F - sight.room.trust) * kMostSay;
    return above(smooth(odds), 0.0F);
}

} // namespace

void Identity::seed(const Sight &sight, const Field &labels, Size scene)
{
    judge(sight, labels, scene);
    area_ = lastArea_;
    seededParts_ = parts_;
    continuity_ = 1;
}

float Identity::likenessOf(const Sight &sight, const Field &pixels) const
{
    return similarity(densityOf(sight.colours, pixels), colours_.memory().subject);
}

bool Identity::vanished(const Observation &now, float continuity)
{
    const bool broken = continuity < std::min(kBrokenStructure, continuity_ - kStructureFall);
    continuity_ += learningRate(now.seconds, kStructureSeconds) * (continuity - continuity_);
    return likenessOf(now, now.expected) < (broken ? kSuddenFall : kUtterFall) * likeness_;
}

std::optional<Loss> Identity::judge(const Sight &sight, const Field &labels, Size scene)
{
    lastArea_ = sum(labels) * sight.view.step * sight.view.step / static_cast<float>(scene.area());
    likeness_ = likenessOf(sight, labels);
    parts_ = countParts(labels);
    if (lastArea_ == 0)
        return Loss::NothingLeft;
    if (lastArea_ > area_ + kFlood)
        return Loss::Flood;
    if (confidence() == 0)
        return Loss::OtherColours;
    return std::nullopt;
}

float Identity::confidence() const
{
    return kConfidence(likeness_);
}

Resemblance Identity::recognise(const Sight &sight, const Field &figure) const
{
    if (!sight.room.empty() &&
        dot(sight.room.occupied, figure) < kLeastOccupied * dot(sight.room.trust, figure))
        return Resemblance::Room;
    return likenessOf(sight, figure) > kRecognised ? Resemblance::Subject : Resemblance::Stranger;
}

float Identity::fitnessToLearn() const
{
    return kLearning(likeness_) * kWholeness(lastArea_ / area_);
}

void Identity::learn(float seconds)
{
    const float memory = lastArea_ > area_ ? kGrowthSeconds : kShrinkSeconds;
    area_ += learningRate(seconds * kLearning(likeness_), memory) * (lastArea_ - area_);
}

Viewport Identity::searchView(Size scene)
{
    return Viewport::covering(
        scene, std::ceil(std::sqrt(static_cast<float>(scene.area()) / kSearchPixels)));
}

std::optional<Field> Identity::find(const Sight &sight, const Field &taken) const
{
    const auto pixels = static_cast<float>(sight.view.size.area());
    std::vector<Region> figures = findRegions(candidatePixels(sight, colours_.memory()));
    std::erase_if(figures, [&](const Region &figure) {
        const float area = static_cast<float>(figure.area) / pixels;
        return area < kLeastShowing * area_ || area > area_ + kFlood || figure.sumOf(taken) > 0;
    });
    std::ranges::stable_sort(figures, std::greater<>(), &Region::area);
    figures.resize(std::min(figures.size(), kCandidates));

    std::optional<Field> found;
    float best = sight.room.empty() ? kSameColoured : kSameFigure;
    for (const Region &figure : figures) {
        Field mask(sight.view.size, 0);
        figure.paint(mask, 1);
        const float likeness = likenessOf(sight, mask);
        if (likeness > best) {
            best = likeness;
            found = std::move(mask);
        }
    }
    return found;
}

} // namespace mrf
