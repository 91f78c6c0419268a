// SPDX-License-Identifier: MIT

#include "subject/candidate_evidence.h"

#include "image/arithmetic.h"

namespace mrf {
namespace {

// The IoU of two boxes that are one candidate, and of one that has stayed in its place.
constexpr float kSameIou = 0.3F;
constexpr float kSettledIou = 0.6F;
// Older sightings fade, so that somebody who turns to the camera is not held to their past.
constexpr int kMaxSightings = 5;
// A body is about this many times as large as its face.
constexpr float kBodyPerFace = 6;

PlaneF regionOf(const Candidate &candidate, Size size)
{
    if (!candidate.map.empty())
        return greater(toFloats(candidate.map), 127.0F);
    PlaneF region(size, 0);
    if (const Box box = candidate.box.within(Box::of(size)); !box.empty())
        paste(PlaneF(box.size(), 1), box.left, box.top, region);
    return region;
}

} // namespace

std::vector<Evidence> CandidateEvidence::add(const std::vector<Candidate> &candidates,
                                             const Image3U8 &image, const MotionHistory &motion)
{
    const Size size = image[0].size();
    std::vector<Evidence> all;
    for (const Candidate &candidate : candidates) {
        const auto overlap = [&](const Evidence &old) { return iouOf(old.box, candidate.box); };
        const auto earlier = std::ranges::max_element(last_, {}, overlap);
        const float iou = earlier == last_.end() ? 0 : overlap(*earlier);
        Evidence evidence = iou > kSameIou ? *earlier : Evidence{};
        const PlaneF region = regionOf(candidate, size);
        evidence.box = candidate.box;
        evidence.area = sum(region) / static_cast<float>(size.area()) *
                        (candidate.kind == Candidate::Kind::Face ? kBodyPerFace : 1);
        evidence.sightings = std::min(evidence.sightings + 1, kMaxSightings);
        evidence.likeness +=
            (candidate.likeness - evidence.likeness) / static_cast<float>(evidence.sightings);
        evidence.moved = evidence.moved || motion.hasMoved(image, region);
        evidence.settledSeconds = iou > kSettledIou ? evidence.settledSeconds + sinceSearch_ : 0;
        all.push_back(evidence);
    }
    sinceSearch_ = 0;
    return last_ = all;
}

} // namespace mrf
