// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/reference_cue.h"
#include "propagate/adaptive/reidentifier.h"
#include "propagate/adaptive/stream_state.h"

// The two ways to look for a lost subject in the stream's current frame.

namespace mrf {

struct SearchResult {
    Roi view;
    PlaneF labels;
    bool relit = false; // its colours have changed, so its models no longer fit
};

/// The tracks of the other subjects, whose pixels are not to be found again.
using RivalTracks = std::span<const TrackState *const>;

/// Looks near where the next of the reference frames has the subject.
std::optional<SearchResult> searchByStructure(const StreamState &stream,
                                              const Reidentifier &reidentifier,
                                              ReferenceCue &references, RivalTracks rivals);

/// Looks anywhere for a connected component that has the subject's colours, and is not in `track`.
std::optional<SearchResult> searchByColour(const StreamState &stream,
                                           const Reidentifier &reidentifier,
                                           const TrackState &track, LostReason reason,
                                           RivalTracks rivals);

} // namespace mrf
