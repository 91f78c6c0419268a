// SPDX-License-Identifier: MIT

#include "subject/subject.h"

#include "seed/mask_transfer.h"

namespace mrf {
namespace {

// In one frame, as a fraction of its extent.
constexpr float kFastShift = 0.03F;

/// A limb moves one side of the box, and the whole subject moves both.
bool hasShifted(const Box &before, const Box &now)
{
    const auto along = [](int first, int second, int extent) {
        return static_cast<float>(std::max(std::min(first, second), -std::max(first, second))) >
               kFastShift * static_cast<float>(extent);
    };
    return !before.empty() &&
           (along(now.left - before.left, now.right - before.right, now.width()) ||
            along(now.top - before.top, now.bottom - before.bottom, now.height()));
}

} // namespace

TrackingState Subject::state() const
{
    if (initializer_)
        return TrackingState::Initializing;
    if (!seeded_)
        return TrackingState::Unseeded;
    return inView() ? TrackingState::Tracking : TrackingState::Lost;
}

const Segmentation &Subject::segmentation() const
{
    if (initializer_)
        return initializer_->segmentation();
    return seeded_ ? propagator_->segmentation(index_) : noSegmentation();
}

void Subject::setMarked()
{
    marked_ = inView();
    ++seedCount_;
}

void Subject::initFromMask(const Image3U8 &working, const PlaneF &mask)
{
    propagator_->init(index_, working, mask);
    initializer_.reset();
    seeded_ = true;
}

void Subject::initFromEstimate(const Image3U8 &working, const PlaneF &mask)
{
    propagator_->initFromEstimate(index_, working, mask);
    initializer_.reset();
    seeded_ = true;
}

void Subject::initFromAlpha(const WorkingFrame &working, PlaneU8 alpha, bool keepEdge)
{
    const Roi whole = Roi::covering(alpha.size(), static_cast<float>(working.factor));
    initFromMask(working.image, greater(cropResize(alpha, whole), 127.0F));
    softEdge_.reset();
    seedMatte_.forget();
    if (keepEdge && inView())
        seedMatte_.keep(alpha, working);
    exact_ = std::move(alpha);
}

void Subject::restartFromMatte(const WorkingFrame &working, Size frame)
{
    initFromAlpha(working, matte_.alpha.empty() ? PlaneU8(frame, 0) : matte_.alpha, false);
    exact_ = {};
}

void Subject::initFromPrior(const Image3U8 &working, std::optional<SeedPrior> prior,
                            const PlaneF &strokes)
{
    dropMatte();
    if (!prior)
        return;
    if (!strokes.empty())
        prior->applyStrokes(strokes);
    initializer_.emplace(working, std::move(*prior));
    if (!inView())
        initFromMask(working, PlaneF(working[0].size(), 0));
}

void Subject::initFromModel(const Image3U8 &working, const PlaneF &mask, bool isLate)
{
    dropMatte();
    if (isLate)
        initFromEstimate(working, mask);
    else
        initFromMask(working, mask);
}

void Subject::adopt(GrabCutInitializer initializer, bool refine)
{
    dropMatte();
    ++seedCount_;
    initializer_.emplace(std::move(initializer));
    if (!refine)
        initFromEstimate(initializer_->working(), initializer_->subject());
}

void Subject::advanceInitializer(const WorkingFrame &working)
{
    initializer_->advance(working.image, working.seconds);
    if (initializer_->finished())
        initFromEstimate(working.image, initializer_->subject());
}

void Subject::applyStrokes(const Image3U8 &working, const PlaneF &strokes)
{
    const PlaneF mask = maskOf(segmentation(), strokes.size());
    std::optional<SeedPrior> prior = priorFromStrokes(working, strokes, mask);
    if (!prior || !inView())
        return initFromPrior(working, std::move(prior), {});
    correct(working, mask, applyCorrection(working, std::move(*prior), mask), strokes);
}

void Subject::applyChange(const Image3U8 &working, const PlaneF &change)
{
    const PlaneF mask = maskOf(segmentation(), change.size());
    correct(working, mask, greater(mask + change, 0.5F), PlaneF(change.size(), 0));
}

void Subject::addEvidence(const Image3U8 &working, PlaneF logits)
{
    if (propagator_->takesEvidence())
        return propagator_->addEvidence(index_, std::move(logits));
    constexpr float kLabelLogit = 4;
    const PlaneF labels = maskOf(segmentation(), logits.size());
    initFromMask(working, greater((labels * 2.0F - 1.0F) * kLabelLogit + logits, 0.0F));
}

void Subject::yield(const Image3U8 &working, const PlaneF &taken)
{
    const PlaneF mask = maskOf(segmentation(), taken.size());
    if (dot(mask, taken) != 0)
        correct(working, mask, mask * (1.0F - taken), mask * taken * -1.0F);
}

void Subject::correct(const Image3U8 &working, const PlaneF &before, const PlaneF &after,
                      const PlaneF &strokes)
{
    dropMatte();
    if (initializer_)
        initFromMask(working, before);
    propagator_->correct(index_, working, after, strokes);
}

void Subject::guide(const Image3U8 &working, const PlaneF &probability, GuideSource source)
{
    seedMatte_.forget();
    if (!propagator_->guide(index_, probability, source))
        initFromMask(working, greater(probability, 0.5F));
}

std::optional<Reidentification> Subject::reidentify(const Segmentation &candidate) const
{
    return propagator_->reidentify(index_, candidate);
}

void Subject::withdraw(const Image3U8 &working)
{
    dropMatte();
    marked_ = false;
    ++seedCount_;
    propagator_->forget(index_);
    initFromMask(working, PlaneF(working[0].size(), 0));
}

void Subject::lose(const Image3U8 &working)
{
    if (state() == TrackingState::Unseeded)
        return;
    interrupt();
    propagator_->returnToSeed(index_);
    dropMatte();
    // Not every method loses a subject when it is interrupted.
    if (inView())
        initFromMask(working, PlaneF(working[0].size(), 0));
}

void Subject::interrupt()
{
    if (initializer_)
        initFromEstimate(initializer_->working(), initializer_->subject());
    if (seeded_)
        propagator_->interrupt(index_);
    seedMatte_.forget();
}

void Subject::dropMatte()
{
    exact_ = {};
    matte_.alpha = {};
    seedMatte_.forget();
}

void Subject::computeMatte(const FrameView &frame, const WorkingFrame &working)
{
    TiledAlpha result{std::exchange(exact_, {}), {}};
    if (!inView()) {
        seedMatte_.forget();
    } else if (result.alpha.empty()) {
        result = softEdge_.matte(frame, working.factor, segmentation(),
                                 {std::move(matte_.alpha), std::move(matte_.tiles)});
        seedMatte_.apply(frame, working, segmentation(), result);
    }
    setResult(std::move(result), working.factor, frame.size);
}

void Subject::setResult(TiledAlpha alpha, int factor, Size frame)
{
    const Segmentation &result = segmentation();
    if (result.labels.empty()) {
        movesFast_ = false;
        matte_ = {{}, state(), 0, {}, result.lostReason};
        return;
    }
    const Roi working{0, 0, static_cast<float>(factor), {}};
    const Box box = working.toParent(boxOf(result));
    movesFast_ = hasShifted(matte_.box, box.within(Box::of(frame)));
    matte_ = {std::move(alpha), TrackingState::Tracking, result.confidence,
              box.within(Box::of(frame))};
}

PlaneU8 Subject::transferMatte(const WorkingFrame &last, const WorkingFrame &working, Size frame)
{
    if (!inView() || !checkpoint_)
        return {frame, 0};
    if (matte_.alpha.empty())
        matte_.alpha = toBytes(maskOf(*checkpoint_, last.size()) * 255.0F);
    return resize(transferMask(matte_.alpha, last.image, working.image), frame);
}

void Subject::saveCheckpoint()
{
    if (state() == TrackingState::Unseeded)
        return;
    checkpoint_.emplace();
    checkpoint_->view = segmentation().view;
    checkpoint_->labels = segmentation().labels;
}

void Subject::recover(const WorkingFrame *checkpoint, Size frame)
{
    const bool wasLost = matte_.state == TrackingState::Lost;
    initializer_.reset();
    seeded_ = false;
    marked_ = marked_ && checkpoint != nullptr;
    dropMatte();
    if (!checkpoint)
        checkpoint_.reset();
    if (checkpoint_) {
        initFromMask(checkpoint->image, maskOf(*checkpoint_, checkpoint->size()));
        if (wasLost)
            propagator_->interrupt(index_);
    }
    setResult({}, checkpoint ? checkpoint->factor : 1, frame);
}

} // namespace mrf
