// SPDX-License-Identifier: MIT

#include "seed/scout.h"

#include "seed/along_flow.h"

namespace mrf {
namespace {

// Between a detector's runs while there is no subject.
constexpr float kSearchSeconds = 0.1F;
// Frame times do not add up exactly.
constexpr float kTimeSlack = 1e-3F;

} // namespace

Scout::Finding Scout::look(const Scouting &how, const BytePicture &scene, int factor, float seconds,
                           bool wanted)
{
    sinceRun_ += seconds;
    if (how.kind == AutoSeed::Face || how.kind == AutoSeed::Model)
        return detect(how, scene, wanted);
    stale_ = true;
    if (wanted && how.kind == AutoSeed::Motion)
        return {motion_.look(scene), {}};
    motion_ = {};
    if (!wanted || how.kind != AutoSeed::Roi)
        return {};
    const Box region = reducedBox(how.region, factor);
    return {how.regionIsFace ? sketchPerson(scene, region) : sketchBox(scene, region), {}};
}

void Scout::interrupt()
{
    motion_ = {};
    stale_ = true;
    sinceRun_ = INFINITY;
}

Scout::Finding Scout::detect(const Scouting &how, const BytePicture &scene, bool wanted)
{
    const auto model = how.kind == AutoSeed::Model ? how.model : nullptr;
    const auto faces = how.kind == AutoSeed::Face ? how.faces : nullptr;
    const bool needed = wanted ? model || faces : model && how.modelSeconds > 0;
    if (running_.valid() && stale_ && !how.live)
        running_ = {};
    if (needed && !running_.valid() &&
        sinceRun_ + kTimeSlack >= (wanted ? kSearchSeconds : how.modelSeconds)) {
        sinceRun_ = 0;
        stale_ = false;
        running_ =
            std::async(how.live ? std::launch::async : std::launch::deferred,
                       [model, faces, seen = scene]() mutable {
                           return Sighting{faces ? faces->largestFace(seen) : Box(),
                                           model ? model->run(seen) : BytePlane(), std::move(seen)};
                       });
    }
    if (!running_.valid() ||
        running_.wait_for(std::chrono::seconds(0)) == std::future_status::timeout)
        return {};

    Sighting sighting;
    try {
        sighting = running_.get();
    } catch (const std::exception &error) {
        if (how.onFailure)
            how.onFailure(error.what());
        return {};
    }
    if (stale_ || sighting.scene[0].size() != scene[0].size())
        return {};
    if (sighting.opinion.empty())
        return {wanted ? sketchPerson(scene, sighting.face) : std::nullopt, {}};
    if (sinceRun_ > 0)
        sighting.opinion =
            carryAlongFlow(sighting.opinion, std::array{&std::as_const(sighting).scene, &scene});
    return {std::nullopt, std::move(sighting.opinion)};
}

} // namespace mrf
