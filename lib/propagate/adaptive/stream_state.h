// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "image/exposure_normaliser.h"
#include "image/fg_bg_histogram.h"
#include "plate/given_plate.h"
#include "propagate/adaptive/track_state.h"

namespace mrf {

/// The current and previous working frames, and the clean plate (background model).
class StreamState {
public:
    /// A search region at its coarse and its fine scale. The fine one has no `colours`.
    using ScalePair = std::pair<FrameContext, RoiFeatures>;

    /// Starts from a frame in which `subject` occludes the background.
    void init(const Image3U8 &working, const PlaneF &subject);

    /// Moves on to a frame that is `seconds` later, and aligns the background model to it.
    void advance(const Image3U8 &working, const Occupancy &foreground, float seconds);

    /// Discards all that has been learned.
    void forget();

    /// Replaces the background model. `subjects` is their mask.
    void setPlate(const AlignedPlate &plate, const PlaneF &subjects);

    void setGarbage(std::shared_ptr<const PlaneF> garbage) { garbage_ = std::move(garbage); }
    /// 1 where no subject can be. It is null if there is no such place.
    const PlaneF *garbage() const { return garbage_.get(); }

    Size size() const { return working_[0].size(); }
    float seconds() const { return seconds_; }
    bool hasPlate() const { return background_.usable(); }

    Image3F picture(const Roi &view) const;
    Bins coloursOf(const Image3F &picture) const;
    RoiFeatures features(const Roi &view) const;
    /// Takes a part of a frame or of the plate back to the camera's own exposure.
    Image3F withoutGain(Image3F picture) const;

    /// Warps a track from the previous frame into a search region of the current one.
    ScalePair align(const TrackState &track, const SearchRegion &region) const;

    /// The same for a track that was found in the current frame.
    ScalePair alignInPlace(const TrackState &track, const SearchRegion &region) const;

    struct Foreground {
        const TrackState &track;
        FgBgHistogram colours;
    };

    /// Updates about `pixels` pixels of the background model, except where the subjects are.
    void updateBackground(std::span<const Foreground> subjects, int pixels, float seconds);

private:
    RoiFeatures featuresOf(const Roi &view, Image3F picture, BackgroundModel::Patch patch) const;
    ScalePair compare(const Image3U8 &earlier, const ColourMatrix &earlierLighting,
                      const TrackState &track, const SearchRegion &region) const;

    ExposureNormaliser exposure_;
    Image3U8 working_;
    Image3U8 previous_;
    ColourMatrix previousLighting_ = kIdentityColourMatrix;
    float seconds_ = 0; // between the two frames
    BackgroundModel background_;
    std::shared_ptr<const PlaneF> garbage_;
};

} // namespace mrf
