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

// Two raster scans in each direction find nearly all the paths that matter.
constexpr int kBarrierSweeps = 4;
constexpr float kMaxBarrier = 1000; // about the largest colour distance
// Barriers lower than this colour distance are noise.
constexpr float kBarrierNoise = 6;

// A box's prior: the logit at its centre, the fall from there to the middle of a side, and the
// weight of the barrier distance from the outside.
constexpr float kBoxCentre = 0.4F;
constexpr float kBoxFall = 0.6F;
constexpr float kBoxBarrier = 1.3F;
// A box that leaves less than this fraction of the frame as background is shrunk by a border.
constexpr float kMinOutside = 0.05F;
constexpr int kBordersPerSide = 40;

/// An ellipse of the body template, in face widths from the centre of the face.
struct Part {
    Point centre;
    Point radii;
    float logits;
};

// Each overrides those before it: where arms and legs may reach, where they usually are, the torso,
// and the head.
constexpr std::array kBody{
    Part{{0, 3.5F}, {4.2F, 7.5F}, -1.6F},   Part{{0, 3.2F}, {2.4F, 2.7F}, -0.6F},
    Part{{0, 6.0F}, {1.4F, 4.0F}, -0.4F},   Part{{0, 2.8F}, {1.25F, 2.2F}, 0.6F},
    Part{{0, -0.1F}, {0.7F, 0.9F}, -0.2F},  Part{{0, 2.4F}, {0.55F, 1.7F}, 3.0F},
    Part{{0, -0.1F}, {0.42F, 0.66F}, 2.0F}, Part{{0, 0.05F}, {0.28F, 0.42F}, kCertainLogit}};
// The weight of the log ratio of the barrier distances from the outside and from head and torso.
constexpr float kPersonBarrier = 0.6F;

// The uncertainty of a probability map's boundary, in pixels of the ROI.
constexpr float kGuideBlur = 2;

// The weight of the log ratio of the barrier distances from the two kinds of stroke.
constexpr float kStrokeBarrier = 2.5F;
// A correction outside the subject's box may extend this fraction of the frame's height further.
constexpr float kStrokeReach = 0.125F;
// The ROI's border counts as background only this many pixels or more from the labels.
constexpr float kBorderGap = 3;
// The existing labels compete with a correction like an opposite stroke at this barrier distance.
constexpr float kLabelBarrier = 25;
// The logit that keeps the labels unchanged where no stroke reaches.
constexpr float kKeepLogit = 6;

/// The minimum barrier distance (Strand et al.), approximated by raster scans (Zhang et al.): the
/// least range of colours on a path from a pixel where `sources` is 1. It is small all over the
/// surface that a source lies on, however large or shaded that is.
PlaneF barrierFrom(const Image3F &picture, const PlaneF &sources)
{
    const Image3F colours{blur3x3(picture[0]), blur3x3(picture[1]) * 2.0F,
                          blur3x3(picture[2]) * 2.0F};
    Image3F pathMin = colours;
    Image3F pathMax = colours;
    PlaneF barrier = (1.0F - sources) * kMaxBarrier;
    const auto relax = [&](ptrdiff_t at, ptrdiff_t from) {
        if (barrier.data()[from] >= barrier.data()[at])
            return;
        std::array<float, 3> low{};
        std::array<float, 3> high{};
        float range = 0;
        for (size_t c = 0; c < 3; ++c) {
            low[c] = std::min(pathMin[c].data()[from], colours[c].data()[at]);
            high[c] = std::max(pathMax[c].data()[from], colours[c].data()[at]);
            range += high[c] - low[c];
        }
        if (range >= barrier.data()[at])
            return;
        barrier.data()[at] = range;
        for (size_t c = 0; c < 3; ++c) {
            pathMin[c].data()[at] = low[c];
            pathMax[c].data()[at] = high[c];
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

/// The log ratio of each pixel's barrier distance from the outside to the mean of that inside.
PlaneF relativeBarrier(const Image3F &picture, const PlaneF &inside)
{
    const PlaneF barrier = barrierFrom(picture, 1.0F - inside);
    return logRatio(barrier, weightedMean(barrier, inside) + kBarrierNoise);
}

/// The offsets of an ROI's pixels from a point of the working frame, in the given units.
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

/// 1 along the top and the sides. The bottom is left out, since it usually cuts through a person.
PlaneF borderOf(Size size)
{
    PlaneF border(size, 1);
    if (size.width > 2 && size.height > 1)
        paste(PlaneF({size.width - 2, size.height - 1}, 0), 1, 1, border);
    return border;
}

/// The logits from strokes when there are no labels yet.
PlaneF strokeLogits(const Image3F &picture, const PlaneF &fg, const PlaneF &bg)
{
    const PlaneF outside = max(bg, borderOf(fg.size()) * (1.0F - fg));
    return logRatio(barrierFrom(picture, outside), barrierFrom(picture, fg)) * kStrokeBarrier;
}

/// The logits for a correction. Only the part of a stroke that contradicts the labels counts.
PlaneF correctionLogits(const Image3F &picture, const PlaneF &fg, const PlaneF &bg,
                        const PlaneF &labels)
{
    const auto flipLogits = [&](const PlaneF &stroke, const PlaneF &opposite, const PlaneF &side) {
        const PlaneF wrong = stroke * side;
        if (sum(wrong) == 0)
            return PlaneF(labels.size(), -kKeepLogit);
        const PlaneF toOpposite = barrierFrom(picture, opposite);
        const PlaneF reach =
            logRatio(min(toOpposite, kLabelBarrier + kBarrierNoise), barrierFrom(picture, wrong));
        return clampAbs(reach * (2 * kStrokeBarrier), kKeepLogit);
    };
    const PlaneF far = greater(distanceTransformL1(labels, kBorderGap + 1), kBorderGap);
    return choose(labels, 0.0F - flipLogits(bg, fg, labels),
                  flipLogits(fg, max(bg, borderOf(labels.size()) * far), 1.0F - labels));
}

} // namespace

void SeedPrior::applyStrokes(const PlaneF &strokes)
{
    const PlaneF inRoi = cropResize(strokes, view);
    const PlaneF subject = greater(inRoi, 0.0F);
    const PlaneF painted = subject + greater(0.0F, inRoi);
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
        const int border = size.height / kBordersPerSide;
        extent = extent.within({border, border, size.width - border, size.height});
        if (extent.empty())
            return std::nullopt;
    }
    const Roi view = chooseSearchRegion(extent, 0, size).fine;
    const Point half{extent.width() / 2.0F, extent.height() / 2.0F};
    const Flow at = offsetsFrom(view, centreOf(extent), half);
    PlaneF inside = greater(1.0F, max(at.x * at.x, at.y * at.y));
    const PlaneF logits = kBoxCentre - (at.x * at.x + at.y * at.y) * kBoxFall +
                          relativeBarrier(cropResize(working, view), inside) * kBoxBarrier;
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
    for (const Part &part : kBody) {
        const PlaneF distance =
            length((at.x - part.centre.x) / part.radii.x, (at.y - part.centre.y) / part.radii.y);
        prior = choose(greater(1.0F, distance), part.logits, prior);
    }
    PlaneF labels = greater(prior, 0.0F);
    const Image3F picture = cropResize(working, view);
    const PlaneF outside =
        max(greater(-kCertainLogit / 2, prior), borderOf(view.size) * (1.0F - labels));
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
    const PlaneF inRoi = cropResize(probability, view);
    return SeedPrior{view,
                     (exponentialBlur(inRoi, kGuideBlur) * 2.0F - 1.0F) * weight,
                     greater(inRoi, 0.5F),
                     {}};
}

std::optional<SeedPrior> priorFromStrokes(const Image3U8 &working, const PlaneF &strokes,
                                          const PlaneF &subject)
{
    const Size size = strokes.size();
    const Box known = boundingBox(subject);
    const Box box = known.joined(boundingBox(strokes));
    if (box.empty())
        return std::nullopt;
    // The subject may extend any distance beyond its strokes.
    const Roi view = chooseSearchRegion(known.empty() ? Box::of(size) : box,
                                        known == box ? 0 : size.height * kStrokeReach, size)
                         .fine;
    const Image3F picture = cropResize(working, view);
    const PlaneF inRoi = cropResize(strokes, view);
    const PlaneF fg = greater(inRoi, 0.0F);
    const PlaneF bg = greater(0.0F, inRoi);

    const PlaneF prior =
        known.empty() ? strokeLogits(picture, fg, bg)
                      : correctionLogits(picture, fg, bg, greater(cropResize(subject, view), 0.5F));
    SeedPrior seedPrior{view, prior, greater(prior, 0.0F), {}};
    seedPrior.applyStrokes(strokes);
    return seedPrior;
}

} // namespace mrf
