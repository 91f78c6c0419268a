// SPDX-License-Identifier: MIT

#include "tracker.h"

#include "adaptive/adaptive.h"
#include "classic/classic.h"
#include "image/arithmetic.h"
#include "image/reduce.h"
#include "image/regions.h"
#include "matte/soft_edge.h"

namespace mrf {
namespace {

std::unique_ptr<Method> makeMethod(const Settings &settings)
{
    if (settings.method == MethodKind::Classic)
        return std::make_unique<Classic>(settings.classic);
    return std::make_unique<Adaptive>();
}

} // namespace

const Matte &Tracker::process(const FrameView &frame, float seconds)
{
    const StoragePool::Scope scope(pool_);
    // Another size or method starts from the last matte.
    if (method_ && pendingSeed_.empty() &&
        (frame.size != frameSize_ || settings_ != methodSettings_))
        pendingSeed_ = matte_.alpha.empty() ? BytePlane({1, 1}, 0) : std::move(matte_.alpha);
    if (!method_ && pendingSeed_.empty())
        return matte_;

    const int factor = sceneFactor(frame.size);
    const BytePicture scene = reduce(frame, factor);
    finished(Stage::Reduce);
    if (pendingSeed_.empty())
        follow(frame, scene, factor, seconds);
    else
        start(frame, scene, factor);
    return matte_;
}

void Tracker::follow(const FrameView &frame, const BytePicture &scene, int factor, float seconds)
{
    method_->carry(scene, seconds);
    finished(Stage::Carry);
    method_->weigh();
    finished(Stage::Weigh);
    method_->cut();
    finished(Stage::Cut);
    method_->learn();
    finished(Stage::Learn);
    const Segmentation &result = method_->segmentation();
    report(result.labels.empty() ? BytePlane() : softMatte(frame, factor, result, matte_.alpha),
           factor);
    finished(Stage::Matte);
}

void Tracker::start(const FrameView &frame, const BytePicture &scene, int factor)
{
    if (!method_ || settings_ != methodSettings_)
        method_ = makeMethod(settings_);
    methodSettings_ = settings_;
    frameSize_ = frame.size;

    BytePlane alpha = resize(std::exchange(pendingSeed_, {}), frame.size);
    const Viewport view = Viewport::covering(frame.size, static_cast<float>(factor));
    method_->seed(scene, above(sample(alpha, view), 127.0F));
    report(std::move(alpha), factor);
}

void Tracker::report(BytePlane alpha, int factor)
{
    const Segmentation &result = method_->segmentation();
    if (result.labels.empty()) {
        matte_ = {TrackingState::Lost, 0, {}, {}};
        return;
    }
    const Viewport scene{0, 0, static_cast<float>(factor), {}};
    const Box box = scene.toScene(result.view.toScene(boundingBox(result.labels)));
    matte_ = {TrackingState::Tracking, result.confidence, std::move(alpha),
              box.within(Box::of(frameSize_))};
}

void Tracker::configure(const Settings &settings)
{
    settings_ = settings;
    // The other method's settings are no reason to start again.
    if (settings.method != MethodKind::Classic)
        settings_.classic = {};
}

void Tracker::seed(BytePlane mask)
{
    pendingSeed_ = std::move(mask);
}

void Tracker::interrupt()
{
    if (method_)
        method_->interrupt();
}

void Tracker::reset()
{
    method_.reset();
    pendingSeed_ = {};
    matte_ = {};
}

void Tracker::finished(Stage stage) const
{
    if (observer_)
        observer_(stage);
}

} // namespace mrf
