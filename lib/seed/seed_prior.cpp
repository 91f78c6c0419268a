// SPDX-License-Identifier: MIT

#include "seed/seed_prior.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "image/filters.h"
#include "image/search_region.h"
#include "image/warp.h"

namespace mrf {
namespace {

// Two sweeps each way find nearly all the paths that matter.
constexpr int kBarrierSweeps = 4;
constexpr float kImpassable = 1000; // about the largest colour distance
// Barriers lower than this colour distance are noise.
constexpr float kBarrierNoise = 6;

// In a box: the log odds at its centre, what they fall by towards the middle of a side, and what
// being walled off from the outside is worth.
constexpr float kBoxCentre = 0.4F;
constexpr float kBoxFall = 0.6F;
constexpr float kBoxBarrier = 1.3F;
// A box that leaves less of the scene than this to learn the background from gives up a rim.
constexpr float kMinOutside = 0.05F;
constexpr int kRimsPerSide = 40;

/// An ellipse of a body, in face widths from the middle of the face.
struct Limb {
    Point centre;
    Point radii;
    float logits;
};

// Each overrules those before it: where arms and legs may reach, where they mostly are, the trunk,
// and the head.
constexpr std::array kBody{
    Limb{{0, 3.5F}, {4.2F, 7.5F}, -1.6F},   Limb{{0, 3.2F}, {2.4F, 2.7F}, -0.6F},
    Limb{{0, 6.0F}, {1.4F, 4.0F}, -0.4F},   Limb{{0, 2.8F}, {1.25F, 2.2F}, 0.6F},
    Limb{{0, -0.1F}, {0.7F, 0.9F}, -0.2F},  Limb{{0, 2.4F}, {0.55F, 1.7F}, 3.0F},
    Limb{{0, -0.1F}, {0.42F, 0.66F}, 2.0F}, Limb{{0, 0.05F}, {0.28F, 0.42F}, kCertainLogit}};
// What being less walled off from the head and trunk than from the outside is worth.
constexpr float kPersonBarrier = 0.6F;

// An opinion's outline is vague over this many pixels of the view.
constexpr float kGuideBlur = 2;

// What being nearer to one kind of stroke than to the other is worth.
constexpr float kStrokeBarrier = 2.5F;
// A correction that leaves the subject's box may reach this share of the scene's height further.
constexpr float kStrokeReach = 0.125F;
// The view's rim stands for background only this many pixels or more from the labels.
constexpr float kRimClearance = 3;
// Labels that are being corrected resist a stroke as a rival behind this high a barrier would.
constexpr float kLabelHandicap = 25;
// The log odds that keep labels as they are, where no stroke reaches.
constexpr float kKeptLabel = 6;

/// For each pixel, the least range of colours on a path from a pixel where `sources` is 1: small
/// within the surface that a source lies on, however large or shaded that is.
PlaneF barrierFrom(const Image3F &picture, const PlaneF &sources)
{
    const Image3F colours{blur3x3(picture[0]), blur3x3(picture[1]) * 2.0F,
                          blur3x3(picture[2]) * 2.0F};
    Image3F least = colours;
    Image3F most = colours;
    PlaneF barrier = (1.0F - sources) * kImpassable;
    const auto relax = [&](ptrdiff_t at, ptrdiff_t from) {
        if (barrier.data()[from] >= barrier.data()[at])
            return;
        std::array<float, 3> low{};
        std::array<float, 3> high{};
        float range = 0;
        for (size_t c = 0; c < 3; ++c) {
            low[c] = std::min(least[c].data()[from], colours[c].data()[at]);
            high[c] = std::max(most[c].data()[from], colours[c].data()[at]);
            range += high[c] - low[c];
        }
        if (range >= barrier.data()[at])
            return;
        barrier.data()[at] = range;
        for (size_t c = 0; c < 3; ++c) {
            least[c].data()[at] = low[c];
            most[c].data()[at] = high[c];
        }
    };
    const auto [width, height] = sources.size();
    for (int sweep = 0; sweep < kBarrierSweeps; ++sweep) {
        const int dx = sweep % 2 == 0 ? 1 : -1;
        const int dy = (sweep + 1) / 2 % 2 == 0 ? 1 : -1;
        for (int row = 0; row < height; ++row) {
            const int y = dy > 0 ? row : height - 1 - row;
            for (int column = 0; column < width; ++column) {
                const ptrdiff_t at = y * barrier.stride() + (dx > 0 ? column : width - 1 - column);
                if (column > 0)
                    relax(at, at - dx);
                if (row > 0)
                    relax(at, at - dy * barrier.stride());
            }
        }
    }
    return barrier + kBarrierNoise;
}

/// The log of how much more walled off from the outside each pixel is than is usual inside.
PlaneF seclusion(const Image3F &picture, const PlaneF &inside)
{
    const PlaneF barrier = barrierFrom(picture, 1.0F - inside);
    return logRatio(barrier, weightedMean(barrier, inside) + kBarrierNoise);
}

/// The offsets of a view's pixels from a point of the scene, in the given units.
Flow offsetsFrom(const Roi &view, Point centre, Point unit)
{
    const Point first = view.toParent(Point{0.5F, 0.5F}) - centre;
    return {(columnIndices(view.size) * view.step + first.x) / unit.x,
            (rowIndices(view.size) * view.step + first.y) / unit.y};
}

Point centreOf(const Box &box)
{
    return Point{static_cast<float>(box.left + box.right),
                 static_cast<float>(box.top + box.bottom)} /
           2;
}

PlaneF choose(const PlaneF &where, Operand yes, Operand no)
{
    return where * yes + (1.0F - where) * no;
}

/// 1 along the top and the sides. A person is cut off by the bottom of the frame.
PlaneF rimOf(Size size)
{
    PlaneF rim(size, 1);
    if (size.width > 2 && size.height > 1)
        paste(PlaneF({size.width - 2, size.height - 1}, 0), 1, 1, rim);
    return rim;
}

/// The log odds that strokes give where there are no labels yet.
PlaneF claimAfresh(const Image3F &picture, const PlaneF &green, const PlaneF &red)
{
    const PlaneF outside = max(red, rimOf(green.size()) * (1.0F - green));
    return logRatio(barrierFrom(picture, outside), barrierFrom(picture, green)) * kStrokeBarrier;
}

/// The same for a correction. Only the part of a stroke that contradicts the labels claims
/// anything.
PlaneF claimFromLabels(const Image3F &picture, const PlaneF &green, const PlaneF &red,
                       const PlaneF &labels)
{
    const auto claim = [&](const PlaneF &stroke, const PlaneF &rival, const PlaneF &side) {
        const PlaneF wrong = stroke * side;
        if (sum(wrong) == 0)
            return PlaneF(labels.size(), -kKeptLabel);
        const PlaneF held = barrierFrom(picture, rival);
        const PlaneF reach =
            logRatio(min(held, kLabelHandicap + kBarrierNoise), barrierFrom(picture, wrong));
        return clampAbs(reach * (2 * kStrokeBarrier), kKeptLabel);
    };
    const PlaneF far = greater(distanceTransformL1(labels, kRimClearance + 1), kRimClearance);
    return choose(labels, 0.0F - claim(red, green, labels),
                  claim(green, max(red, rimOf(labels.size()) * far), 1.0F - labels));
}

} // namespace

void SeedPrior::applyStrokes(const PlaneF &strokes)
{
    const PlaneF here = cropResize(strokes, view);
    const PlaneF subject = greater(here, 0.0F);
    const PlaneF painted = subject + greater(0.0F, here);
    prior = choose(painted, (subject * 2.0F - 1.0F) * (2 * kCertainLogit), prior);
    labels = choose(painted, subject, labels);
}

std::optional<SeedPrior> priorFromBox(const Image3U8 &working, const Box &box)
{
    const Size size = working[0].size();
    Box extent = box.within(Box::of(size));
    if (extent.empty())
        return std::nullopt;
    if (extent.size().area() > (1 - kMinOutside) * size.area()) {
        const int rim = size.height / kRimsPerSide;
        extent = extent.within({rim, rim, size.width - rim, size.height});
        if (extent.empty())
            return std::nullopt;
    }
    const Roi view = chooseSearchRegion(extent, 0, size).fine;
    const Point half{extent.width() / 2.0F, extent.height() / 2.0F};
    const Flow at = offsetsFrom(view, centreOf(extent), half);
    PlaneF inside = greater(1.0F, max(at.x * at.x, at.y * at.y));
    const PlaneF logits = kBoxCentre - (at.x * at.x + at.y * at.y) * kBoxFall +
                          seclusion(cropResize(working, view), inside) * kBoxBarrier;
    return SeedPrior{view, choose(inside, logits, -kCertainLogit), std::move(inside), extent};
}

std::optional<SeedPrior> priorFromFace(const Image3U8 &working, const Box &face)
{
    const Size size = working[0].size();
    if (face.within(Box::of(size)).empty())
        return std::nullopt;
    const auto width = static_cast<float>(face.width());
    const Point centre = centreOf(face);
    const Point first = centre + (kBody[0].centre - kBody[0].radii) * width;
    const Point last = centre + (kBody[0].centre + kBody[0].radii) * width;
    const Box reach{static_cast<int>(first.x), face.top - face.height(), static_cast<int>(last.x),
                    static_cast<int>(last.y)};
    const Roi view = chooseSearchRegion(reach.within(Box::of(size)), 0, size).fine;

    const Flow at = offsetsFrom(view, centre, {width, width});
    PlaneF prior(view.size, -kCertainLogit);
    for (const Limb &limb : kBody) {
        const PlaneF distance =
            length((at.x - limb.centre.x) / limb.radii.x, (at.y - limb.centre.y) / limb.radii.y);
        prior = choose(greater(1.0F, distance), limb.logits, prior);
    }
    PlaneF labels = greater(prior, 0.0F);
    const Image3F picture = cropResize(working, view);
    const PlaneF outside =
        max(greater(-kCertainLogit / 2, prior), rimOf(view.size) * (1.0F - labels));
    addScaled(prior,
              logRatio(barrierFrom(picture, outside), barrierFrom(picture, greater(prior, 1.0F))),
              kPersonBarrier);
    return SeedPrior{view, std::move(prior), std::move(labels), {}};
}

std::optional<SeedPrior> priorFromProbability(const PlaneF &probability, float weight)
{
    const Box box = boundingBox(probability);
    if (box.empty())
        return std::nullopt;
    const Roi view = chooseSearchRegion(box, 0, probability.size()).fine;
    const PlaneF here = cropResize(probability, view);
    return SeedPrior{
        view, (exponentialBlur(here, kGuideBlur) * 2.0F - 1.0F) * weight, greater(here, 0.5F), {}};
}

std::optional<SeedPrior> priorFromStrokes(const Image3U8 &working, const PlaneF &strokes,
                                          const PlaneF &subject)
{
    const Size size = strokes.size();
    const Box known = boundingBox(subject);
    const Box box = known.joined(boundingBox(strokes));
    if (box.empty())
        return std::nullopt;
    // There is no telling how far a subject reaches beyond its strokes.
    const Roi view = chooseSearchRegion(known.empty() ? Box::of(size) : box,
                                        known == box ? 0 : size.height * kStrokeReach, size)
                         .fine;
    const Image3F picture = cropResize(working, view);
    const PlaneF here = cropResize(strokes, view);
    const PlaneF green = greater(here, 0.0F);
    const PlaneF red = greater(0.0F, here);

    const PlaneF prior = known.empty() ? claimAfresh(picture, green, red)
                                       : claimFromLabels(picture, green, red,
                                                         greater(cropResize(subject, view), 0.5F));
    SeedPrior seedPrior{view, prior, greater(prior, 0.0F), {}};
    seedPrior.applyStrokes(strokes);
    return seedPrior;
}

} // namespace mrf
