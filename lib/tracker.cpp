// SPDX-License-Identifier: MIT

#include "tracker.h"

#include "image/arithmetic.h"
#include "image/reduce.h"
#include "image/regions.h"
#include "matte/soft_edge.h"

namespace mrf {

const Matte &Tracker::process(const FrameView &frame, float seconds)
{
    const StoragePool::Scope scope(pool_);
    Marks marks = std::exchange(marks_, {});
    const bool idle =
        !pursuit_.tracking() && !pursuit_.drafting() && marks.empty() && !lookout_.scouts();
    if (idle && !pursuit_.begun())
        return matte_;
    const std::optional<float> elapsed = vigil_.admit(frame, seconds, idle);
    if (!elapsed)
        return matte_;
    seconds = *elapsed;

    pursuit_.configure(settings_);
    const int factor = sceneFactor(frame.size, effortOf(settings_).scenePixels);
    if (marks.mask.empty() && pursuit_.begun() &&
        (frame.size != frameSize_ || factor != factor_ || pursuit_.outdated()))
        marks.mask = handOver(frame, seconds);
    frameSize_ = frame.size;
    factor_ = factor;
    marks.box = marks.box.within(Box::of(frame.size));

    const Scene scene{reduce(frame, factor), factor, seconds};
    observer_(Stage::Reduce);
    TiledAlpha next{marks.mask.empty() ? BytePlane() : resize(marks.mask, frame.size), {}};
    track(scene, marks, next.alpha);

    // A mask goes out as it was given, unless more was said.
    const bool drawn = !marks.box.empty() || marks.hasStrokes();
    if (next.alpha.empty() || drawn || !pursuit_.tracking()) {
        lookout_.consult(scene, std::move(marks.guide), pursuit_);
        // The last matte steadies the next, but is no guide to a new subject.
        if (!next.alpha.empty() || drawn)
            matte_.alpha = {};
        if (pursuit_.tracking())
            next = softMatte(frame, factor, pursuit_.segmentation(),
                             {std::move(matte_.alpha), std::move(matte_.covers)});
    }
    report(std::move(next));
    observer_(Stage::Matte);
    return matte_;
}

/// The mask that another size or method starts from: this frame's by the old one, or the last.
BytePlane Tracker::handOver(const FrameView &frame, float seconds)
{
    if (frame.size == frameSize_) {
        pursuit_.follow({reduce(frame, factor_), factor_, seconds}, observer_);
        report(pursuit_.tracking() ? softMatte(frame, factor_, pursuit_.segmentation(), {})
                                   : TiledAlpha());
    }
    return matte_.alpha.empty() ? BytePlane({1, 1}, 0) : std::move(matte_.alpha);
}

/// Follows the subject or starts afresh, as the marks say. `mask` has the frame's size.
void Tracker::track(const Scene &scene, const Marks &marks, const BytePlane &mask)
{
    const Viewport whole = Viewport::covering(frameSize_, static_cast<float>(factor_));
    const Box box = reducedBox(marks.box, factor_);
    const Field strokes = marks.hasStrokes() ? marks.strokesOn(scene.size(), factor_) : Field();
    if (!mask.empty())
        pursuit_.start(scene, above(sample(mask, whole), 127.0F));
    else if (box.empty())
        pursuit_.follow(scene, observer_);

    if (!box.empty())
        pursuit_.begin(scene, sketchBox(scene.picture, box), strokes);
    else if (!strokes.empty())
        pursuit_.correct(scene, strokes);
}

void Tracker::report(TiledAlpha alpha)
{
    const Segmentation &result = pursuit_.segmentation();
    if (!pursuit_.tracking()) {
        const auto state = pursuit_.begun() ? TrackingState::Lost : TrackingState::Unseeded;
        matte_ = {{}, state, 0, {}, result.loss};
        return;
    }
    const Viewport scene{0, 0, static_cast<float>(factor_), {}};
    const Box box = scene.toScene(result.view.toScene(boundingBox(result.labels)));
    matte_ = {std::move(alpha), TrackingState::Tracking, result.confidence,
              box.within(Box::of(frameSize_))};
}

void Tracker::interrupt()
{
    pursuit_.interrupt();
    lookout_.interrupt();
}

void Tracker::reset()
{
    pursuit_ = {};
    lookout_.reset();
    vigil_ = {};
    marks_ = {};
    matte_ = {};
}

} // namespace mrf
