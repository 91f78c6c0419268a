// SPDX-License-Identifier: MIT

#pragma once

#include "image/fg_bg_histogram.h"
#include "propagate/adaptive/track_state.h"

namespace mrf {

/// Holds the scene, the one before it and the empty room, and shows any part of them.
class StreamState {
public:
    /// A window at its coarse and its fine scale.
    using ScalePair = std::pair<FrameContext, RoiFeatures>;

    /// Starts from a scene in which `subject` hides the room.
    void init(const Image3U8 &working, const PlaneF &subject);

    /// Moves on to a scene that is `seconds` later, and fits the room to it.
    void advance(const Image3U8 &working, const TrackState &track, float seconds);

    Size size() const { return working_[0].size(); }
    bool hasPlate() const { return background_.usable(); }

    Image3F picture(const Roi &view) const;
    RoiFeatures features(const Roi &view) const;

    /// Follows a trail from the last scene into a window of this one.
    ScalePair align(const TrackState &track, const SearchRegion &region);

    /// The same for a trail that was found in this scene.
    ScalePair alignInPlace(const TrackState &track, const SearchRegion &region) const;

    /// Learns about so many pixels of the room, where they are clear of the trail.
    void updateBackground(const TrackState &track, const FgBgHistogram &colours, int pixels);

private:
    RoiFeatures featuresOf(const Roi &view, Image3F picture, BackgroundModel::Patch behind) const;
    Bins coloursOf(const Image3F &picture) const;
    ScalePair compare(const Image3U8 &earlier, const ColourMatrix &earlierLight,
                      const TrackState &track, const SearchRegion &region) const;

    Image3U8 working_;
    Image3U8 previous_;
    ColourMatrix lastLight_ = kIdentityColourMatrix;
    float seconds_ = 0; // between the two
    BackgroundModel background_;
};

} // namespace mrf
