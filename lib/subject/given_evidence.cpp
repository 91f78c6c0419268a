// SPDX-License-Identifier: MIT

#include "subject/given_evidence.h"

#include "image/filters.h"

namespace mrf {
namespace {

// Near the boundary, more would keep the flicker of the pass that the evidence comes from. Away
// from it, the evidence outweighs the network.
constexpr float kNearLogit = 6;
constexpr float kFarLogit = 22;
constexpr float kNearRadius = 4;
constexpr float kMinIou = 0.6F;

PlaneF logitsOf(const PlaneF &coverage)
{
    const PlaneF sharp = blur3x3(coverage) * 2.0F - 1.0F;
    const PlaneF wide = exponentialBlur(coverage, kNearRadius) * 2.0F - 1.0F;
    const PlaneF far = max(sharp * wide * 2.0F - 1.0F, 0.0F);
    return sharp * (far * (kFarLogit - kNearLogit) + kNearLogit);
}

} // namespace

GivenEvidence::GivenEvidence(const Subjects &subjects, const SeedQueue &seeds, Size working)
{
    for (const SeedInput &mark : seeds.marks)
        if (!mark.evidence.empty())
            coverages_.emplace_back(namedSubject(subjects, mark.subject).value_or(0),
                                    toFloats(resize(mark.evidence, working)) / 255.0F);
}

void GivenEvidence::addTo(Subjects &subjects, SubjectSet tracked, const Image3U8 &working) const
{
    for (const auto &[index, coverage] : coverages_)
        if (tracked[index])
            subjects[index].addEvidence(working, logitsOf(coverage));
}

void GivenEvidence::enforce(Subjects &subjects, const Image3U8 &working) const
{
    for (const auto &[index, coverage] : coverages_) {
        const PlaneF wanted = greater(coverage, 0.5F);
        const PlaneF labels = maskOf(subjects[index].segmentation(), wanted.size());
        const float both = dot(wanted, labels);
        if (both < kMinIou * (sum(wanted) + sum(labels) - both))
            subjects[index].initFromModel(working, wanted, true);
    }
}

} // namespace mrf
