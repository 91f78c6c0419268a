// SPDX-License-Identifier: MIT

#include "propagate/adaptive/subject_search.h"

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "propagate/adaptive/structure_match.h"

namespace mrf {
namespace {

// A match that other subjects cover more of than this is one of them.
constexpr float kMaxRivalFraction = 0.3F;
constexpr float kMinSeedSimilarity = 0.6F;

/// Where the subject cannot be.
PlaneF takenIn(const StreamState &stream, RivalTracks rivals, const Roi &view)
{
    PlaneF covered = stream.garbage() ? cropResize(*stream.garbage(), view) : PlaneF(view.size, 0);
    for (const TrackState *rival : rivals)
        covered = max(std::move(covered), rival->maskIn(view));
    return covered;
}

bool hasColoursOf(const ReferenceCue::Reference &reference, const RoiFeatures &features,
                  const PlaneF &labels)
{
    return similarity(densityOf(quantiseColours(reference.picture), reference.labels),
                      densityOf(features.colours, labels)) > kMinSeedSimilarity;
}

} // namespace

std::optional<SearchResult> searchByStructure(const StreamState &stream,
                                              const Reidentifier &reidentifier,
                                              ReferenceCue &references, RivalTracks rivals)
{
    const ReferenceCue::Reference &reference = references.nextToSearchFor();
    const RoiFeatures features = stream.features(reference.view);
    auto match =
        matchByStructure(features.picture, applyColourMatrix(reference.picture, features.lighting),
                         reference.labels);
    if (!match || dot(match->labels, takenIn(stream, rivals, features.view)) >
                      kMaxRivalFraction * sum(match->labels))
        return std::nullopt;
    // What was taken for a change of light may have been none, and have left the wrong models.
    const bool restarts = match->relit || (references.isReplacedSeed(reference) &&
                                           hasColoursOf(reference, features, match->labels));
    if (!restarts && reidentifier.reidentify(features, match->labels).result != ReidResult::Subject)
        return std::nullopt;
    return SearchResult{features.view, std::move(match->labels), restarts};
}

std::optional<SearchResult> searchByColour(const StreamState &stream,
                                           const Reidentifier &reidentifier,
                                           const TrackState &track, LostReason reason,
                                           RivalTracks rivals)
{
    const RoiFeatures features = stream.features(Reidentifier::searchView(stream.size()));
    std::optional<PlaneF> found = reidentifier.find(features, track.maskIn(features.view),
                                                    takenIn(stream, rivals, features.view), reason);
    if (!found)
        return std::nullopt;
    return SearchResult{features.view, std::move(*found)};
}

} // namespace mrf
