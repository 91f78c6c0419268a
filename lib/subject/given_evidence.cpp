// SPDX-License-Identifier: MIT

#include "subject/given_evidence.h"

#include "image/filters.h"

namespace mrf {
namespace {

// For full coverage. More would also keep the flicker of the pass that it comes from.
constexpr float kLogit = 6;
constexpr float kMinIou = 0.6F;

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
            subjects[index].addEvidence(working, (blur3x3(coverage) * 2.0F - 1.0F) * kLogit);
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
