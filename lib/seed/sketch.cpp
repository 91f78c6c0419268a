// SPDX-License-Identifier: MIT

#include "seed/sketch.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "image/regions.h"
#include "image/warp.h"
#include "image/window.h"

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
constexpr float kLeastOutside = 0.05F;
constexpr int kRimsPerSide = 40;

/// An ellipse of a body, in face widths from the middle of the face.
struct Limb {
    Point centre;
    Point radii;
    float odds;
};

// Each overrules those before it: where arms and legs may reach, where they mostly are, the trunk,
// and the head.
constexpr std::array kBody{
    Limb{{0, 3.5F}, {4.2F, 7.5F}, -1.6F},   Limb{{0, 3.2F}, {2.4F, 2.7F}, -0.6F},
    Limb{{0, 6.0F}, {1.4F, 4.0F}, -0.4F},   Limb{{0, 2.8F}, {1.25F, 2.2F}, 0.6F},
    Limb{{0, -0.1F}, {0.7F, 0.9F}, -0.2F},  Limb{{0, 2.4F}, {0.55F, 1.7F}, 3.0F},
    Limb{{0, -0.1F}, {0.42F, 0.66F}, 2.0F}, Limb{{0, 0.05F}, {0.28F, 0.42F}, kCertainOdds}};
// What being less walled off from the head and trunk than from the outside is worth.
constexpr float kPersonBarrier = 0.6F;

// An opinion's outline is vague over this many pixels of the view.
constexpr float kOpinionBlur = 2;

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
Field barrierFrom(const Picture &picture, const Field &sources)
{
    const Picture colours{smooth(picture[0]), smooth(picture[1]) * 2.0F, smooth(picture[2]) * 2.0F};
    Picture least = colours;
    Picture most = colours;
    Field barrier = (1.0F - sources) * kImpassable;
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
Field seclusion(const Picture &picture, const Field &inside)
{
    const Field barrier = barrierFrom(picture, 1.0F - inside);
    return logRatio(barrier, weightedMean(barrier, inside) + kBarrierNoise);
}

/// The offsets of a view's pixels from a point of the scene, in the given units.
Flow offsetsFrom(const Viewport &view, Point centre, Point unit)
{
    const Point first = view.toScene(Point{0.5F, 0.5F}) - centre;
    return {(columnIndices(view.size) * view.step + first.x) / unit.x,
            (rowIndices(view.size) * view.step + first.y) / unit.y};
}

Point centreOf(const Box &box)
{
    return Point{static_cast<float>(box.left + box.right),
                 static_cast<float>(box.top + box.bottom)} /
           2;
}

Field choose(const Field &where, Operand yes, Operand no)
{
    return where * yes + (1.0F - where) * no;
}

/// 1 along the top and the sides. A person is cut off by the bottom of the frame.
Field rimOf(Size size)
{
    Field rim(size, 1);
    if (size.width > 2 && size.height > 1)
        paste(Field({size.width - 2, size.height - 1}, 0), 1, 1, rim);
    return rim;
}

/// The log odds that strokes give where there are no labels yet.
Field claimAfresh(const Picture &picture, const Field &green, const Field &red)
{
    const Field outside = max(red, rimOf(green.size()) * (1.0F - green));
    return logRatio(barrierFrom(picture, outside), barrierFrom(picture, green)) * kStrokeBarrier;
}

/// The same for a correction. Only the part of a stroke that contradicts the labels claims
/// anything.
Field claimFromLabels(const Picture &picture, const Field &green, const Field &red,
                      const Field &labels)
{
    const auto claim = [&](const Field &stroke, const Field &rival, const Field &side) {
        const Field wrong = stroke * side;
        if (sum(wrong) == 0)
            return Field(labels.size(), -kKeptLabel);
        const Field held = barrierFrom(picture, rival);
        const Field reach =
            logRatio(min(held, kLabelHandicap + kBarrierNoise), barrierFrom(picture, wrong));
        return limit(reach * (2 * kStrokeBarrier), kKeptLabel);
    };
    const Field far = above(distanceTo(labels, kRimClearance + 1), kRimClearance);
    return choose(labels, 0.0F - claim(red, green, labels),
                  claim(green, max(red, rimOf(labels.size()) * far), 1.0F - labels));
}

} // namespace

void Sketch::obey(const Field &strokes)
{
    const Field here = sample(strokes, view);
    const Field subject = above(here, 0.0F);
    const Field painted = subject + above(0.0F, here);
    prior = choose(painted, (subject * 2.0F - 1.0F) * (2 * kCertainOdds), prior);
    labels = choose(painted, subject, labels);
}

std::optional<Sketch> sketchBox(const BytePicture &scene, const Box &box)
{
    const Size size = scene[0].size();
    Box extent = box.within(Box::of(size));
    if (extent.empty())
        return std::nullopt;
    if (extent.size().area() > (1 - kLeastOutside) * size.area()) {
        const int rim = size.height / kRimsPerSide;
        extent = extent.within({rim, rim, size.width - rim, size.height});
        if (extent.empty())
            return std::nullopt;
    }
    const Viewport view = chooseWindow(extent, 0, size).fine;
    const Point half{extent.width() / 2.0F, extent.height() / 2.0F};
    const Flow at = offsetsFrom(view, centreOf(extent), half);
    Field inside = above(1.0F, max(at.x * at.x, at.y * at.y));
    const Field odds = kBoxCentre - (at.x * at.x + at.y * at.y) * kBoxFall +
                       seclusion(sample(scene, view), inside) * kBoxBarrier;
    return Sketch{view, choose(inside, odds, -kCertainOdds), std::move(inside), extent};
}

std::optional<Sketch> sketchPerson(const BytePicture &scene, const Box &face)
{
    const Size size = scene[0].size();
    if (face.within(Box::of(size)).empty())
        return std::nullopt;
    const auto width = static_cast<float>(face.width());
    const Point centre = centreOf(face);
    const Point first = centre + (kBody[0].centre - kBody[0].radii) * width;
    const Point last = centre + (kBody[0].centre + kBody[0].radii) * width;
    const Box reach{static_cast<int>(first.x), face.top - face.height(), static_cast<int>(last.x),
                    static_cast<int>(last.y)};
    const Viewport view = chooseWindow(reach.within(Box::of(size)), 0, size).fine;

    const Flow at = offsetsFrom(view, centre, {width, width});
    Field prior(view.size, -kCertainOdds);
    for (const Limb &limb : kBody) {
        const Field distance =
            length((at.x - limb.centre.x) / limb.radii.x, (at.y - limb.centre.y) / limb.radii.y);
        prior = choose(above(1.0F, distance), limb.odds, prior);
    }
    Field labels = above(prior, 0.0F);
    const Picture picture = sample(scene, view);
    const Field outside = max(above(-kCertainOdds / 2, prior), rimOf(view.size) * (1.0F - labels));
    addScaled(prior,
              logRatio(barrierFrom(picture, outside), barrierFrom(picture, above(prior, 1.0F))),
              kPersonBarrier);
    return Sketch{view, std::move(prior), std::move(labels), {}};
}

std::optional<Sketch> sketchOpinion(const Field &opinion, float weight)
{
    const Box box = boundingBox(opinion);
    if (box.empty())
        return std::nullopt;
    const Viewport view = chooseWindow(box, 0, opinion.size()).fine;
    const Field here = sample(opinion, view);
    return Sketch{view, (spread(here, kOpinionBlur) * 2.0F - 1.0F) * weight, above(here, 0.5F), {}};
}

std::optional<Sketch> sketchStrokes(const BytePicture &scene, const Field &strokes,
                                    const Field &subject)
{
    const Size size = strokes.size();
    const Box known = boundingBox(subject);
    const Box box = known.joined(boundingBox(strokes));
    if (box.empty())
        return std::nullopt;
    // There is no telling how far a subject reaches beyond its strokes.
    const Viewport view = chooseWindow(known.empty() ? Box::of(size) : box,
                                       known == box ? 0 : size.height * kStrokeReach, size)
                              .fine;
    const Picture picture = sample(scene, view);
    const Field here = sample(strokes, view);
    const Field green = above(here, 0.0F);
    const Field red = above(0.0F, here);

    const Field prior =
        known.empty() ? claimAfresh(picture, green, red)
                      : claimFromLabels(picture, green, red, above(sample(subject, view), 0.5F));
    Sketch sketch{view, prior, above(prior, 0.0F), {}};
    sketch.obey(strokes);
    return sketch;
}

} // namespace mrf
