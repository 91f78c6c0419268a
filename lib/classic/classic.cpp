// SPDX-License-Identifier: MIT

#include "classic/classic.h"

#include "classic/first_energy.h"
#include "classic/region_filter.h"
#include "classic/slic.h"
#include "image/arithmetic.h"
#include "image/reduce.h"

namespace mrf {
namespace {

// Scene pixels round the subject, from which the matte learns the background's colours.
constexpr int kMargin = 12;
// Narrower kernels would all pick the nearest colour alone, and zero would divide by zero.
constexpr float kLeastKernel = 0.01F;

Box boxRound(const Superpixels &regions, const Field &regionLabels)
{
    Box box;
    for (const Span &span : regions.spans)
        if (valueOf(regionLabels, span.region) > 0)
            box = box.joined({span.begin, span.y, span.end, span.y + 1});
    return box;
}

} // namespace

void Classic::seed(const BytePicture &scene, const Field &subject)
{
    regions_ = findSuperpixels(scene, settings_.superpixels);
    energy_ = firstEnergy(scene, regions_, subject);
    graph_ = rounded(energy_);
    solve(); // for its flows: the labels of this frame are the seed's

    const Viewport view = Viewport::covering(subject.size(), 1);
    result_ = {};
    if (sum(subject) > 0)
        result_ = {view, sample(scene, view), subject, 1, {}, {}, {}};
}

void Classic::carry(const BytePicture &scene, float /*seconds*/)
{
    scene_ = scene;
    Superpixels next = followSuperpixels(scene, regions_);
    const RegionFilter filter(regions_, next, std::max(kLeastKernel, settings_.kernelSize));
    energy_ = {filter.carryNodes(energy_.unary), filter.carryEdges(energy_.edges, bordersOf(next))};
    regions_ = std::move(next);
    graph_ = rounded(energy_);
}

void Classic::cut()
{
    show(solve());
}

/// Returns a label per region, and keeps the final flows for the next frame.
Field Classic::solve()
{
    const Labels &labels = solver_.solve(graph_);
    takeFlows(graph_, energy_);
    Field result(regions_.lattice(), 0);
    for (int region = 0; region < regions_.count(); ++region)
        valueOf(result, region) = labels[region];
    return result;
}

void Classic::show(const Field &regionLabels)
{
    result_ = {};
    const Box subject = boxRound(regions_, regionLabels);
    if (subject.empty())
        return;
    const Box box = subject.grown(kMargin).within(Box::of(regions_.size));
    result_.view = {box.left, box.top, 1, box.size()};
    result_.picture = sample(scene_, result_.view);
    result_.labels = paint(regions_, regionLabels, box);

    // How much of the seed's strength the subject has kept.
    const Field areas = regionLabels * regions_.area;
    result_.confidence =
        std::clamp(dot(energy_.unary, areas) / (kSubjectUnary * sum(areas)), 0.0F, 1.0F);
}

} // namespace mrf
