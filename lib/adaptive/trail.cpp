// SPDX-License-Identifier: MIT

#include "adaptive/trail.h"

#include "image/arithmetic.h"
#include "image/regions.h"

namespace mrf {
namespace {

// The log odds that a seed's labels are given.
constexpr float kSeedOdds = 8;
// A silhouette above this was covered in the last half second or so, and may only be hidden.
constexpr float kLately = 0.62F;
// Frames closer in time than this say nothing about speed.
constexpr float kShortestStep = 1e-3F;

} // namespace

Trail Trail::from(const Window &window, const Field &labels)
{
    const Field coverage = reframe(labels, window.fine, window.coarse, 0);
    return {window, {(labels * 2.0F - 1.0F) * kSeedOdds, {}, {}, {}}, coverage, coverage, {}, {}};
}

Trail Trail::after(const Observation &now, const Window &window, GridGraph graph, Field coverage)
{
    const auto shiftOf = [&](const Flow &flow) {
        return Point{weightedMean(flow.x, coverage), weightedMean(flow.y, coverage)} *
               (now.view.step / std::max(now.seconds, kShortestStep));
    };
    const Point subjectShift = shiftOf(now.motion.measured);
    const Point cameraShift = shiftOf(now.motion.camera);
    Field silhouette = max(coverage, now.silhouette);
    return {window,       std::move(graph), std::move(coverage), std::move(silhouette),
            subjectShift, cameraShift};
}

Window Trail::nextWindow(Size scene, float seconds, const WindowBudget &budget) const
{
    const Box box = boundingBox(above(silhouette, kLately) + above(coverage, 0.0F));
    return chooseWindow(window.coarse.toScene(box), subjectShift.length() * seconds, scene, budget,
                        window);
}

Field Trail::coverageIn(const Viewport &view) const
{
    return empty() ? Field(view.size, 0) : reframe(coverage, window.coarse, view, 0);
}

bool Trail::covers(Point point) const
{
    const Point at = window.coarse.fromScene(point);
    const auto column = static_cast<int>(std::floor(at.x));
    const auto row = static_cast<int>(std::floor(at.y));
    return column >= 0 && row >= 0 && column < silhouette.width() && row < silhouette.height() &&
           silhouette.at(column, row) > kLately;
}

} // namespace mrf
