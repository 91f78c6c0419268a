// SPDX-License-Identifier: MIT

#include "tracker.h"

#include "image/arithmetic.h"
#include "image/reduce.h"
#include "image/regions.h"
#include "matte/soft_edge.h"
#include "motion/registration.h"
#include "seed/along_flow.h"
#include "seed/mask.h"

namespace mrf {

const Matte &Tracker::process(const FrameView &frame, float seconds)
{
    const StoragePool::Scope scope(pool_);
    if (std::exchange(failed_, true))
        recover();
    advance(frame, seconds, marks_);
    marks_ = {};
    failed_ = false;
    return matte_;
}

void Tracker::advance(const FrameView &frame, float seconds, const Marks &marks)
{
    const bool idle =
        !pursuit_.tracking() && !pursuit_.drafting() && marks.empty() && !lookout_.scouts();
    if (idle && !pursuit_.begun())
        return;
    const std::optional<float> elapsed = vigil_.admit(frame, seconds, idle);
    if (!elapsed)
        return;

    pursuit_.configure(settings_);
    const int factor = sceneFactor(frame.size, effortOf(settings_).scenePixels);
    Scene scene{reduce(frame, factor), factor, *elapsed};
    observer_(Stage::Reduce);
    TiledAlpha next;
    if (!marks.mask.empty())
        next.alpha = resize(marks.mask, frame.size);
    else if (pursuit_.begun() && frame.size != frameSize_)
        next.alpha = resize(followResize(scene), frame.size);
    else if (pursuit_.begun() && (factor != factor_ || pursuit_.outdated()))
        next.alpha = resize(handOver(frame, *elapsed), frame.size);
    frameSize_ = frame.size;
    factor_ = factor;
    track(scene, marks, next.alpha);

    // A mask goes out as it was given, unless more was said.
    const bool drawn = !marks.box.within(Box::of(frame.size)).empty() || marks.hasStrokes();
    if (next.alpha.empty() || drawn || !pursuit_.tracking()) {
        lookout_.consult(scene, marks.guide, pursuit_);
        // The last matte steadies the next, but is no guide to a new subject.
        if (!next.alpha.empty() || drawn)
            matte_.alpha = {};
        if (pursuit_.tracking())
            next = softMatte(frame, factor, pursuit_.segmentation(),
                             {std::move(matte_.alpha), std::move(matte_.covers)});
    }
    report(std::move(next));
    if (pursuit_.tracking()) {
        Segmentation kept;
        kept.view = pursuit_.segmentation().view;
        kept.labels = pursuit_.segmentation().labels;
        checkpoint_ = {std::move(scene), frame.size, std::move(kept)};
    }
    observer_(Stage::Matte);
}

/// Starts again from the checkpoint, since nothing else can be trusted after an exception.
void Tracker::recover()
{
    pursuit_ = {};
    lookout_.reset();
    vigil_ = {};
    const bool lost = matte_.state == TrackingState::Lost;
    if (checkpoint_) {
        const Scene &scene = checkpoint_->scene;
        frameSize_ = checkpoint_->frameSize;
        factor_ = scene.factor;
        pursuit_.configure(settings_);
        pursuit_.start(scene, subjectOf(checkpoint_->segmentation, scene.size()));
        if (lost)
            pursuit_.interrupt();
    }
    report({});
}

/// The mask that another preset or method starts from: this frame's, by the old one.
BytePlane Tracker::handOver(const FrameView &frame, float seconds)
{
    pursuit_.follow({reduce(frame, factor_), factor_, seconds}, observer_);
    return pursuit_.tracking() ? softMatte(frame, factor_, pursuit_.segmentation(), {}).alpha
                               : BytePlane({1, 1}, 0);
}

/// The last mask, moved onto a scene of another size. It marks nothing if the view has changed.
BytePlane Tracker::followResize(const Scene &scene)
{
    if (!pursuit_.tracking() || !checkpoint_)
        return {{1, 1}, 0};
    const Scene &last = checkpoint_->scene;
    BytePlane mask = std::move(matte_.alpha);
    if (mask.empty())
        mask = toBytes(subjectOf(checkpoint_->segmentation, last.size()) * 255.0F);
    const std::optional<Registration> found = registerPictures(last.picture[0], scene.picture[0]);
    if (!found)
        return fitsFrame(last.size(), scene.size(), 1) ? mask : BytePlane({1, 1}, 0);
    const Box whole = Box::of(scene.size());
    if (found->quarterTurns == 0 && found->box == whole)
        return mask;

    const auto move = [&](const BytePlane &plane) {
        return applyRegistration(plane, *found, scene.size());
    };
    // The flow takes up what the coarse registration left, and one frame's motion.
    const BytePicture moved = eachChannel(last.picture, move);
    const Box known = found->box.within(whole);
    const auto inKnown = [&](const BytePlane &plane) { return crop(plane, known); };
    const BytePicture before = eachChannel(moved, inKnown);
    const BytePicture after = eachChannel(scene.picture, inKnown);
    const BytePlane inside = carryAlongFlow(inKnown(move(mask)), std::array{&before, &after});
    return extendMask(scene.picture, inside, known);
}

/// Follows the subject or starts afresh, as the marks say. `mask` has the frame's size.
void Tracker::track(const Scene &scene, const Marks &marks, const BytePlane &mask)
{
    const Viewport whole = Viewport::covering(frameSize_, static_cast<float>(factor_));
    const Box box = reducedBox(marks.box.within(Box::of(frameSize_)), factor_);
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
    checkpoint_.reset();
}

} // namespace mrf
