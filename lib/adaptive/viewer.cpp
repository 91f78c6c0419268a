// SPDX-License-Identifier: MIT

#include "adaptive/viewer.h"

#include "adaptive/carry.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "parallel/team.h"

namespace mrf {
namespace {

// A camera slower than this, in scene pixels a second, may have come to rest.
constexpr float kRestingCamera = 8;
// A pixel whose colour has these log odds may be a missed part of the subject, so the plate never
// gains more than this confidence in it.
constexpr float kSubjectColoured = 2.5F;
constexpr float kSuspectConfidence = 0.15F;

} // namespace

void Viewer::seed(const BytePicture &scene, const Field &subject)
{
    scene_ = scene;
    plate_.seed(scene, subject);
}

void Viewer::advance(const BytePicture &scene, const Trail &trail, float seconds)
{
    lastScene_ = std::exchange(scene_, scene);
    lastLight_ = plate_.light();
    seconds_ = seconds;
    plate_.align(
        scene, [&](Point point) { return trail.covers(point); }, seconds);
}

Picture Viewer::picture(const Viewport &view) const
{
    return sample(scene_, view);
}

Sight Viewer::look(const Viewport &view) const
{
    return sightOf(view, picture(view), plate_.under(view));
}

Viewer::Sights Viewer::follow(const Trail &trail, const Window &window)
{
    Sights sights = compare(lastScene_, lastLight_, trail, window);
    // Without a plate to measure the light by, a step in it shows only now.
    const auto step = knowsRoom() ? std::nullopt : exposureStepOf(sights.first);
    if (!step)
        return sights;
    plate_.relight(*step);
    return compare(lastScene_, lastLight_, trail, window);
}

Viewer::Sights Viewer::pickUp(const Trail &trail, const Window &window) const
{
    return compare(scene_, plate_.light(), trail, window);
}

void Viewer::learnRoom(const Trail &trail, const ClassModel &colours, int pixels)
{
    // A cut-away or a covered lens must not replace the room.
    const bool atRest = !trail.empty() && trail.cameraShift.length() < kRestingCamera;
    if (!knowsRoom() && !atRest)
        return;
    const Viewport view = plate_.nextBand(pixels);
    const Picture band = sample(scene_, view);
    Field clear(view.size, 1);
    if (!trail.empty())
        clear = above(kWellOutside, reframe(smooth(trail.coverage), trail.window.coarse, view, 0));
    const Field suspect = above(colours.logOdds(coloursOf(band)), kSubjectColoured);
    plate_.learn(band, clear, 1.0F - suspect * (1 - kSuspectConfidence), seconds_);
}

Sight Viewer::sightOf(const Viewport &view, Picture picture, Plate::Patch behind) const
{
    Bins colours = coloursOf(picture);
    Plate::View room = plate_.compare(std::move(behind), picture, view.step);
    return {view, std::move(picture), std::move(colours), std::move(room)};
}

Bins Viewer::coloursOf(const Picture &picture) const
{
    return quantiseColours(picture, invert(plate_.light()));
}

Viewer::Sights Viewer::compare(const BytePicture &earlier, const ColourMatrix &earlierLight,
                               const Trail &trail, const Window &window) const
{
    const Viewport &fine = window.fine;
    const Viewport &coarse = window.coarse;
    std::optional<Observation> now;
    Sight detail;
    Plate::Patch behind;
    together(
        [&] {
            Picture last = sample(earlier, coarse);
            if (earlierLight != plate_.light())
                last = recolour(std::move(last), compose(plate_.light(), invert(earlierLight)));
            now = observe({coarse, picture(coarse), {}, {}}, std::move(last), trail, seconds_);
        },
        [&] {
            detail = look(fine);
            const Viewport coarsely{0, 0, coarse.step / fine.step, coarse.size};
            if (!detail.room.empty())
                behind = {sample(detail.room.colours, coarsely),
                          sample(detail.room.trust, coarsely)};
        });
    Sights sights{std::move(now).value(), std::move(detail)};
    Sight &sight = sights.first;
    sight = sightOf(coarse, std::move(sight.picture), std::move(behind));
    return sights;
}

} // namespace mrf
