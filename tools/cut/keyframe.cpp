// SPDX-License-Identifier: MIT

#include "cut/keyframe.h"

#include "cut/pass.h"
#include "image/samples.h"
#include "matte/adjustments.h"

namespace mrf::tools::cut {
namespace {

// The overlap above which the model's reading of the points is the tracked subject, only better.
constexpr float kSameSubject = 0.6F;
// A point that is further from the subject's box than this much of its size marks something else.
constexpr float kReach = 0.5F;
constexpr float kFrameSeconds = 0.04F;
constexpr double kRimWidth = 3; // in working pixels

/// A correction can leave the outline of what it removes, from which that would grow back.
PlaneU8 withoutRim(const PlaneU8 &after, const PlaneU8 &before, double width)
{
    const PlaneF kept = toFloats(after);
    const PlaneF thick = toFloats(adjustMatte(adjustMatte(after, {-width}), {width}));
    const PlaneU8 removed = toBytes(greater(toFloats(before) - kept, 127.0F) * 255.0F);
    const PlaneF near = toFloats(adjustMatte(adjustMatte(removed, {-1}), {3 * width})) / 255.0F;
    return toBytes(kept + (min(kept, thick) - kept) * near);
}

} // namespace

SeedInput seedOf(const Marks &marks, const Proxy &proxy)
{
    SeedInput seed;
    for (const Mark &mark : marks) {
        if (mark.kind == Mark::Kind::Box || mark.kind == Mark::Kind::Mask) {
            seed.box = mark.kind == Mark::Kind::Box ? proxy.scaled(mark.box) : Box();
            seed.mask =
                mark.kind == Mark::Kind::Mask ? resize(mark.readMask(), proxy.size()) : PlaneU8();
        } else if (!mark.isStart()) {
            seed.strokes.push_back(
                Stroke::point(proxy.scaled(mark.point), mark.kind == Mark::Kind::Point));
        }
    }
    return seed;
}

PlaneU8 segment(const SeedInput &seed, const Image3U8 &image, const Models &models, int people)
{
    PlaneU8 alpha = models.tracker(people, kFrameSeconds)
                        ->process(viewOf(image, {}), kFrameSeconds, seed)
                        .alpha;
    return alpha.empty() ? PlaneU8(image[0].size(), 0) : alpha;
}

SeedInput seedAfterTracking(SeedInput seed, const PlaneF &tracked, const Image3U8 &image,
                            const Models &models)
{
    if (seed.restarts() || seed.strokes.empty() || tracked.empty())
        return seed;
    PlaneU8 mask = resize(toBytes(tracked * 255.0F), image[0].size());
    const PlaneF coverage = toFloats(mask) / 255.0F;
    const Box box = boundingBox(coverage);
    if (box.empty())
        return seed;
    if (std::ranges::any_of(seed.strokes, &Stroke::subject)) {
        const Box near = box.grown(static_cast<int>(kReach * std::max(box.width(), box.height())));
        const bool isElsewhere = std::ranges::none_of(seed.strokes, [&](const Stroke &click) {
            return click.subject && click.from.x >= near.left && click.from.x < near.right &&
                   click.from.y >= near.top && click.from.y < near.bottom;
        });
        if (isElsewhere ||
            (models.hasObjectModel() &&
             overlapOf(toFloats(segment(seed, image, models)) / 255.0F, coverage) > kSameSubject))
            return seed;
    }
    seed.mask = mask;
    const double rim = kRimWidth * mask.width() / tracked.width();
    return {.mask = withoutRim(segment(seed, image, models), mask, rim)};
}

} // namespace mrf::tools::cut
