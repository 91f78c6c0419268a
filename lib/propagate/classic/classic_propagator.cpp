// SPDX-License-Identifier: MIT

#include "propagate/classic/classic_propagator.h"

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "propagate/classic/initial_energy.h"
#include "propagate/classic/region_filter.h"
#include "propagate/classic/slic.h"

namespace mrf {
namespace {

// The margin around the subject, in working pixels, from which the matte takes background colours.
constexpr int kMargin = 12;
// Narrower kernels would all pick the nearest colour alone, and zero would divide by zero.
constexpr float kMinKernel = 0.01F;

Box boundingBoxOf(const Superpixels &regions, const PlaneF &regionLabels)
{
    Box box;
    for (const Span &span : regions.spans)
        if (valueOf(regionLabels, span.region) > 0)
            box = box.joined({span.begin, span.y, span.end, span.y + 1});
    return box;
}

} // namespace

void ClassicPropagator::init(const Image3U8 &working, const PlaneF &subject)
{
    regions_ = findSuperpixels(working, settings_.superpixels);
    energy_ = initialEnergy(working, regions_, subject);
    graph_ = rounded(energy_);
    solveRegions(); // only for the flows; this frame's labels are the seed's

    const Roi view = Roi::covering(subject.size(), 1);
    result_ = {};
    if (sum(subject) > 0)
        result_ = {view, cropResize(working, view), subject, 1, {}, {}, {}};
}

void ClassicPropagator::propagate(const Image3U8 &working, float /*seconds*/)
{
    working_ = working;
    Superpixels next = followSuperpixels(working, regions_);
    const RegionFilter filter(regions_, next, std::max(kMinKernel, settings_.kernelSize));
    energy_ = {filter.carryNodes(energy_.unary), filter.carryEdges(energy_.edges, bordersOf(next))};
    regions_ = std::move(next);
    graph_ = rounded(energy_);
}

void ClassicPropagator::solve(const PlaneF *garbage)
{
    setResult(solveRegions());
    if (!garbage || result_.labels.empty())
        return;
    result_.labels = result_.labels * (1.0F - cropResize(*garbage, result_.view));
    if (sum(result_.labels) == 0)
        result_ = {};
}

/// Returns a label per region, and keeps the final flows for the next frame.
PlaneF ClassicPropagator::solveRegions()
{
    const Labels &labels = solver_.solve(graph_);
    takeFlows(graph_, energy_);
    PlaneF result(regions_.lattice(), 0);
    for (int region = 0; region < regions_.count(); ++region)
        valueOf(result, region) = labels[region];
    return result;
}

void ClassicPropagator::setResult(const PlaneF &regionLabels)
{
    result_ = {};
    const Box subject = boundingBoxOf(regions_, regionLabels);
    if (subject.empty())
        return;
    const Box box = subject.grown(kMargin).within(Box::of(regions_.size));
    result_.view = {box.left, box.top, 1, box.size()};
    result_.picture = cropResize(working_, result_.view);
    result_.labels = paint(regions_, regionLabels, box);

    // The fraction of the seed's unary term that remains in the foreground.
    const PlaneF areas = regionLabels * regions_.area;
    result_.confidence =
        std::clamp(dot(energy_.unary, areas) / (kSubjectUnary * sum(areas)), 0.0F, 1.0F);
}

} // namespace mrf
