// SPDX-License-Identifier: MIT

#include "subject/detection_scheduler.h"

#include "flow/flow_chain.h"
#include "image/thumbnail.h"

namespace mrf {
namespace {

constexpr float kOverdueSeconds = 2;

template <typename Change>
void changeMaps(DetectionResult &result, const Change &change)
{
    for (Candidate &candidate : result.candidates)
        if (!candidate.map.empty())
            change(candidate.map);
    for (DetectionResult::Followed &followed : result.followed)
        change(followed.map);
    if (!result.map.empty())
        change(result.map);
}

} // namespace

void DetectionScheduler::configure(DetectionSettings settings)
{
    if (settings.detector != settings_.detector) {
        worker_.cancel();
        cancelled_ = true;
        interrupt();
        backOff_ = {};
    } else if (settings.orientation != settings_.orientation) {
        interrupt();
    }
    settings_ = std::move(settings);
}

void DetectionScheduler::advance(float seconds)
{
    // A detector that takes every frame has missed the last.
    if (settings_.detector && settings_.detector->traits().searchSeconds == 0 && sinceSubmit_ > 0)
        continuous_ = false;
    sinceSubmit_ += seconds;
    backOff_.advance(seconds);
}

bool DetectionScheduler::isReady() const
{
    return settings_.detector && !worker_.isBusy() && !backOff_.isPaused();
}

bool DetectionScheduler::isFailing() const
{
    return backOff_.isFailing() || (worker_.isBusy() && sinceSubmit_ > kOverdueSeconds);
}

void DetectionScheduler::submit(DetectionRequest request, Image3U8 frame)
{
    const bool isSlow = settings_.detector->traits().searchSeconds > 0;
    if (!std::exchange(continuous_, true))
        settings_.detector->interrupt();
    stale_ = cancelled_ = false;
    sinceSubmit_ = 0;
    auto task = [detector = settings_.detector, request = std::move(request),
                 frame = std::move(frame),
                 orientation = isSlow ? settings_.orientation
                                      : Orientation{}](const std::stop_token &stop) mutable {
        Outcome outcome = detect(*detector, std::move(request), orientation, stop);
        if (!frame[0].empty())
            outcome.image = std::move(frame);
        return outcome;
    };
    if (isSlow && settings_.live)
        worker_.start(std::move(task));
    else
        worker_.runHere(std::move(task), settings_.stop);
}

DetectionScheduler::Outcome DetectionScheduler::detect(Detector &detector, DetectionRequest request,
                                                       Orientation orientation,
                                                       const std::stop_token &stop)
{
    const bool searched = request.wanted > 0;
    if (orientation == Orientation{}) {
        DetectionResult result = detector.detect(request, stop);
        return {{std::move(result), searched}, std::move(request.image)};
    }
    Image3U8 stored = std::exchange(request.image, orientation.apply(request.image));
    request.known = orientation.apply(std::move(request.known));
    for (DetectionRequest::Followed &followed : request.followed)
        followed.box = orientation.apply(followed.box, stored[0].size());
    DetectionResult result = detector.detect(request, stop);
    const Orientation back = orientation.inverse();
    changeMaps(result, [&](PlaneU8 &map) { map = back.apply(std::move(map)); });
    for (Candidate &candidate : result.candidates)
        candidate.box = back.apply(candidate.box, request.image[0].size());
    return {{std::move(result), searched}, std::move(stored)};
}

std::optional<DetectionScheduler::Answer> DetectionScheduler::collect(const Image3U8 &image)
{
    std::optional<Outcome> outcome;
    try {
        outcome = worker_.poll();
    } catch (const std::exception &error) {
        fail(error.what());
    }
    if (!outcome)
        return std::nullopt;
    backOff_.succeed();
    Answer &answer = outcome->answer;
    if (answer.fault != DetectionResult::Fault::None && settings_.onModelFault)
        settings_.onModelFault(answer.fault == DetectionResult::Fault::MarksEverything);
    if (stale_ || outcome->image[0].size() != image[0].size())
        return std::nullopt;
    if (sinceSubmit_ > 0) {
        if (Thumbnail(outcome->image).isUnrelatedTo(Thumbnail(image)))
            return std::nullopt;
        const std::array frames{&std::as_const(outcome->image), &image};
        changeMaps(answer, [&](PlaneU8 &map) { map = warpAlongFlow(map, frames); });
    }
    return std::move(answer);
}

void DetectionScheduler::fail(const char *cause)
{
    if (cancelled_ || settings_.stop.stop_requested())
        return;
    backOff_.fail();
    if (settings_.onFailure)
        settings_.onFailure(cause);
}

void DetectionScheduler::interrupt()
{
    stale_ = true;
    continuous_ = false;
}

} // namespace mrf
