// SPDX-License-Identifier: MIT

#include "subject/candidate_prior.h"

#include "detect/probability_map.h"
#include "image/arithmetic.h"

namespace mrf {
namespace {

// The prior logits of a candidate that comes from a model, and of one that comes from motion.
constexpr float kModelLogit = 3;
constexpr float kMotionLogit = 0.6F;
// The components that are tried, beyond one for each subject wanted.
constexpr size_t kSpareComponents = 1;

/// The body lies below the face only in the upright image.
std::optional<SeedPrior> priorFromStoredFace(const Image3U8 &working, const Box &face,
                                             Orientation orientation)
{
    const Size size = working[0].size();
    std::optional<SeedPrior> prior =
        priorFromFace(orientation.apply(working), orientation.apply(face, size));
    if (!prior)
        return std::nullopt;
    const Orientation back = orientation.inverse();
    const Roi &view = prior->view;
    const Box box = back.apply(view.toParent(Box::of(view.size)), orientation.apply(size));
    return SeedPrior{{box.left, box.top, view.step, back.apply(view.size)},
                     back.apply(std::move(prior->prior)),
                     back.apply(std::move(prior->labels)),
                     {}};
}

} // namespace

std::optional<SeedPrior> priorFromCandidate(const Image3U8 &working, const Candidate &candidate,
                                            const PlaneF &others, Orientation orientation)
{
    std::optional<SeedPrior> prior;
    if (candidate.kind == Candidate::Kind::Box)
        prior = priorFromBox(working, candidate.box);
    else if (candidate.kind == Candidate::Kind::Face)
        prior = priorFromStoredFace(working, candidate.box, orientation);
    else
        prior = priorFromProbability(toFloats(candidate.map) / 255.0F,
                                     candidate.kind == Candidate::Kind::Mover ? kMotionLogit
                                                                              : kModelLogit);
    if (prior && !others.empty())
        prior->applyStrokes(others * -1.0F);
    return prior;
}

std::vector<Candidate> candidatesInGuide(PlaneF probability, const PlaneF &others, int count,
                                         int wanted)
{
    probability = newcomersIn(std::move(probability), others, count);
    std::vector<Candidate> candidates;
    for (const PlaneF &blob : largestBlobs(probability, wanted + kSpareComponents))
        candidates.push_back({Candidate::Kind::Region, boundingBox(blob), toBytes(blob * 255.0F)});
    return candidates;
}

} // namespace mrf
