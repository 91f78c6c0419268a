// SPDX-License-Identifier: MIT

#include "propagate/adaptive/stream_state.h"

#include <optional>

#include "base/thread_pool.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "image/filters.h"
#include "propagate/adaptive/frame_alignment.h"

namespace mrf {
namespace {

// A camera slower than this, in working-resolution pixels per second, may have come to rest.
constexpr float kMaxRestSpeed = 8;
// A pixel whose colour logit is above the first value may be a missed part of the subject, so the
// plate's confidence there is limited to the second.
constexpr float kSuspectLogit = 2.5F;
constexpr float kSuspectConfidence = 0.15F;
// A subject that is in a given plate makes it unknown a few times this far around, in pixels.
constexpr float kPlateMargin = 4;

} // namespace

void StreamState::init(const Image3U8 &working, const PlaneF &subject)
{
    working_ = exposure_(working, 0);
    background_.init(working_, subject);
}

void StreamState::advance(const Image3U8 &working, const Occupancy &foreground, float seconds)
{
    previous_ = std::exchange(working_, exposure_(working, seconds));
    previousLighting_ = background_.light();
    seconds_ = seconds;
    background_.align(working_, foreground, seconds);
}

void StreamState::forget()
{
    StreamState fresh;
    fresh.garbage_ = garbage_;
    *this = std::move(fresh);
}

void StreamState::setPlate(const AlignedPlate &plate, const PlaneF &subjects)
{
    PlaneF known(subjects.size(), 1);
    for (const Blob &blob : mainComponents(subjects)) {
        PlaneF part(subjects.size(), 0);
        blob.paint(part, 1);
        if (plate.holds(part))
            known = std::move(known) * greater(kWellOutside, exponentialBlur(part, kPlateMargin));
    }
    background_.replace(applyColourMatrix(plate.colours, exposure_.correction()), known);
}

Image3F StreamState::picture(const Roi &view) const
{
    return cropResize(working_, view);
}

Image3F StreamState::withoutGain(Image3F picture) const
{
    if (picture[0].empty())
        return picture;
    return applyColourMatrix(std::move(picture), invert(exposure_.correction()));
}

RoiFeatures StreamState::features(const Roi &view) const
{
    return featuresOf(view, picture(view), background_.under(view));
}

StreamState::ScalePair StreamState::align(const TrackState &track, const SearchRegion &region) const
{
    return compare(previous_, previousLighting_, track, region);
}

StreamState::ScalePair StreamState::alignInPlace(const TrackState &track,
                                                 const SearchRegion &region) const
{
    return compare(working_, background_.light(), track, region);
}

void StreamState::updateBackground(std::span<const Foreground> subjects, int pixels, float seconds)
{
    // A shot change or a covered lens must not replace the background model.
    const bool atRest = std::ranges::any_of(subjects, [](const Foreground &subject) {
        return !subject.track.empty() && subject.track.cameraShift.length() < kMaxRestSpeed;
    });
    if (!hasPlate() && !atRest)
        return;
    const Roi view = background_.nextBand(pixels);
    const Image3F band = cropResize(working_, view);
    const Bins bins = coloursOf(band);
    PlaneF clear(view.size, 1);
    PlaneF suspect(view.size, 0);
    for (const auto &[track, colours] : subjects) {
        if (!track.empty())
            clear = std::move(clear) *
                    greater(kWellOutside,
                            resampleRoi(blur3x3(track.softMask), track.region.coarse, view, 0));
        suspect = max(std::move(suspect), greater(colours.logits(bins), kSuspectLogit));
    }
    background_.update(band, clear, 1.0F - suspect * (1 - kSuspectConfidence), seconds);
}

RoiFeatures StreamState::featuresOf(const Roi &view, Image3F picture,
                                    BackgroundModel::Patch patch) const
{
    Bins colours = coloursOf(picture);
    BackgroundModel::View plate = background_.compare(std::move(patch), picture, view.step);
    return {view, std::move(picture), std::move(colours), std::move(plate), background_.light()};
}

Bins StreamState::coloursOf(const Image3F &picture) const
{
    return quantiseColours(picture, invert(background_.light()));
}

StreamState::ScalePair StreamState::compare(const Image3U8 &earlier,
                                            const ColourMatrix &earlierLighting,
                                            const TrackState &track,
                                            const SearchRegion &region) const
{
    const Roi &fine = region.fine;
    const Roi &coarse = region.coarse;
    std::optional<FrameContext> frame;
    RoiFeatures detail;
    BackgroundModel::Patch patch;
    parallelInvoke(
        [&] {
            Image3F last = cropResize(earlier, coarse);
            if (earlierLighting != background_.light())
                last = applyColourMatrix(std::move(last),
                                         compose(background_.light(), invert(earlierLighting)));
            frame =
                alignFrames({coarse, picture(coarse), {}, {}}, std::move(last), track, seconds_);
        },
        [&] {
            detail = {fine, picture(fine), {}, {}, background_.light()};
            detail.plate = background_.compare(background_.under(fine), detail.picture, fine.step);
            const Roi coarseInFine{0, 0, coarse.step / fine.step, coarse.size};
            if (!detail.plate.empty())
                patch = {cropResize(detail.plate.colours, coarseInFine),
                         cropResize(detail.plate.weight, coarseInFine)};
        });
    ScalePair scales{std::move(frame).value(), std::move(detail)};
    RoiFeatures &features = scales.first;
    features = featuresOf(coarse, std::move(features.picture), std::move(patch));
    return scales;
}

} // namespace mrf
