// SPDX-License-Identifier: MIT

#include "tracker.h"

#include "image/connected_components.h"
#include "propagate/adaptive/adaptive_propagator.h"
#include "propagate/classic/classic_propagator.h"
#include "seed/mask_transfer.h"

namespace mrf {

std::unique_ptr<MaskPropagator> makePropagator(const Settings &settings)
{
    if (settings.method == MethodKind::Classic)
        return std::make_unique<ClassicPropagator>(settings.classic);
    return std::make_unique<AdaptivePropagator>();
}

void Tracker::configure(const Settings &settings, AutoSeedConfig autoSeed)
{
    settings_ = settings;
    autoSeeder_.configure(std::move(autoSeed));
    if (propagator_)
        propagator_->configure(presetOf(settings));
}

const Matte &Tracker::process(const FrameView &frame, float seconds, SeedInput seed)
{
    const BufferPool::Scope scope(pool_);
    seed_.add(std::move(seed));
    const std::optional<float> elapsed = beginFrame(frame, seconds);
    if (!elapsed)
        return endFrame();

    // A new preset or method starts from the matte that the old one gives for this frame.
    const int factor = workingFactor(frame.size, presetOf(settings_).workingPixels);
    const bool reconfigured = state() != TrackingState::Unseeded && seed_.mask.empty() &&
                              frame.size == frameSize_ && (factor != factor_ || methodChanged());
    factor_ = reconfigured ? factor_ : factor;
    WorkingFrame working{downscale(frame, factor_), factor_, *elapsed};
    observer_(Stage::Downscale);

    TiledAlpha result{exactMask(frame.size, working), {}};
    frameSize_ = frame.size;
    if (!result.alpha.empty() || seed_.marksSubject() || state() != TrackingState::Tracking)
        seedMatte_.forget();
    if (!result.alpha.empty()) {
        initFromAlpha(working, result.alpha);
    } else if (seed_.box.empty() && initializer_) {
        advanceInitializer(working);
    } else if (seed_.box.empty() && propagator_) {
        propagator_->propagate(working.image, working.seconds);
        observer_(Stage::Propagate);
        propagator_->addUnaries();
        observer_(Stage::AddUnaries);
        propagator_->solve();
        observer_(Stage::Solve);
        propagator_->update();
        observer_(Stage::Update);
    }
    applyBoxAndStrokes(working);

    // An exact mask is output unchanged, unless it was corrected.
    const bool edited = !seed_.box.empty() || seed_.hasStrokes();
    if (result.alpha.empty() || edited || state() == TrackingState::Lost) {
        applyProposals(working);
        // The previous matte stabilises the next, unless the subject is new.
        if (!result.alpha.empty() || edited)
            matte_.alpha = {};
        if (!segmentation().labels.empty()) {
            result = softEdge_.matte(frame, factor_, segmentation(),
                                     {std::move(matte_.alpha), std::move(matte_.tiles)});
            seedMatte_.apply(frame, working, result);
        }
    } else if (seed_.mask.width() >= frame.size.width) {
        // A smaller mask has no detail that tracking would lose.
        seedMatte_.keep(result.alpha, working);
    }
    setResult(std::move(result));
    observer_(Stage::Matte);

    if (reconfigured) {
        factor_ = factor;
        working = {downscale(frame, factor), factor, working.seconds};
        initFromAlpha(working, matte_.alpha.empty() ? PlaneU8(frame.size, 0) : matte_.alpha);
    }
    saveCheckpoint(std::move(working));
    return endFrame();
}

TrackingState Tracker::state() const
{
    if (initializer_)
        return TrackingState::Initializing;
    if (!propagator_)
        return TrackingState::Unseeded;
    return segmentation().labels.empty() ? TrackingState::Lost : TrackingState::Tracking;
}

const Segmentation &Tracker::segmentation() const
{
    static const Segmentation kNone;
    if (initializer_)
        return initializer_->segmentation();
    return propagator_ ? propagator_->segmentation() : kNone;
}

bool Tracker::methodChanged() const
{
    return propagator_ && (settings_.method != propagatorSettings_.method ||
                           (settings_.method == MethodKind::Classic &&
                            settings_.classic != propagatorSettings_.classic));
}

/// Returns the time since the last frame that was processed, or nothing if this one needs no work.
std::optional<float> Tracker::beginFrame(const FrameView &frame, float seconds)
{
    if (seed_.reset)
        checkpoint_.reset();
    if (std::exchange(failed_, true) || seed_.reset)
        recover();
    if (seed_.discontinuity) {
        if (initializer_)
            finishInitializer(initializer_->working());
        if (propagator_)
            propagator_->interrupt();
        autoSeeder_.interrupt();
    }
    const bool idle =
        segmentation().labels.empty() && !seed_.marksSubject() && !autoSeeder_.enabled();
    seed_.box = seed_.box.within(Box::of(frame.size));
    if (idle && state() == TrackingState::Unseeded)
        return std::nullopt;
    return skipper_.shouldProcess(frame, seconds, idle);
}

const Matte &Tracker::endFrame()
{
    seed_ = {};
    failed_ = false;
    return matte_;
}

/// Starts again from the checkpoint, or from nothing if there is none.
void Tracker::recover()
{
    initializer_.reset();
    propagator_.reset();
    autoSeeder_.reset();
    skipper_ = {};
    if (checkpoint_) {
        const WorkingFrame &last = checkpoint_->frame;
        frameSize_ = checkpoint_->frameSize;
        factor_ = last.factor;
        initFromMask(last.image, maskOf(checkpoint_->segmentation, last.size()));
        if (matte_.state == TrackingState::Lost)
            propagator_->interrupt();
    }
    setResult({});
}

/// The mask to start from, at the frame's size: the seed's, or the last one after a change of size.
PlaneU8 Tracker::exactMask(Size frame, const WorkingFrame &working)
{
    if (!seed_.mask.empty())
        return resize(seed_.mask, frame);
    if (frame == frameSize_ || state() == TrackingState::Unseeded)
        return {};
    if (state() == TrackingState::Lost || !checkpoint_)
        return {frame, 0};
    const WorkingFrame &last = checkpoint_->frame;
    if (matte_.alpha.empty())
        matte_.alpha = toBytes(maskOf(checkpoint_->segmentation, last.size()) * 255.0F);
    return resize(transferMask(matte_.alpha, last.image, working.image), frame);
}

void Tracker::initFromAlpha(const WorkingFrame &working, const PlaneU8 &alpha)
{
    const Roi whole = Roi::covering(alpha.size(), static_cast<float>(working.factor));
    initFromMask(working.image, greater(cropResize(alpha, whole), 127.0F));
}

MaskPropagator &Tracker::configuredPropagator()
{
    if (!propagator_ || methodChanged())
        propagator_ = factory_(settings_);
    propagatorSettings_ = settings_;
    propagator_->configure(presetOf(settings_));
    return *propagator_;
}

void Tracker::initFromMask(const Image3U8 &working, const PlaneF &mask)
{
    configuredPropagator().init(working, mask);
    initializer_.reset();
}

void Tracker::initFromPrior(const Image3U8 &working, std::optional<SeedPrior> prior,
                            const PlaneF &strokes)
{
    if (!prior)
        return;
    if (!strokes.empty())
        prior->applyStrokes(strokes);
    initializer_.emplace(working, std::move(*prior));
    if (segmentation().labels.empty())
        initFromMask(working, PlaneF(working[0].size(), 0));
}

void Tracker::advanceInitializer(const WorkingFrame &working)
{
    initializer_->advance(working.image, working.seconds);
    if (initializer_->finished())
        finishInitializer(working.image);
}

void Tracker::finishInitializer(const Image3U8 &working)
{
    if (initializer_)
        configuredPropagator().initFromEstimate(working, initializer_->subject());
    initializer_.reset();
}

void Tracker::applyBoxAndStrokes(const WorkingFrame &working)
{
    const Image3U8 &image = working.image;
    const PlaneF strokes = seed_.hasStrokes() ? seed_.strokesOn(working.size(), factor_) : PlaneF();
    if (!seed_.box.empty())
        return initFromPrior(image, priorFromBox(image, downscaledBox(seed_.box, factor_)),
                             strokes);
    if (strokes.empty())
        return;
    const PlaneF mask = maskOf(segmentation(), working.size());
    std::optional<SeedPrior> prior = priorFromStrokes(image, strokes, mask);
    if (!prior || segmentation().labels.empty())
        return initFromPrior(image, std::move(prior), {});
    if (initializer_)
        initFromMask(image, mask);
    propagator_->correct(image, applyCorrection(image, std::move(*prior), mask), strokes);
}

void Tracker::applyProposals(const WorkingFrame &working)
{
    auto [candidates, guide, notAPerson] =
        autoSeeder_.update(working, seed_, state(), segmentation());
    if (notAPerson) {
        // Without its models, the propagator cannot find the same thing again.
        propagator_.reset();
        initFromMask(working.image, PlaneF(working.size(), 0));
    }
    if (!guide.empty())
        seedMatte_.forget();
    if (!guide.empty() && !propagator_->guide(guide))
        initFromMask(working.image, greater(guide, 0.5F));
    for (AutoSeeder::Candidate &candidate : candidates) {
        const bool refine = candidate.refine;
        if (tryCandidate(working.image, std::move(candidate))) {
            if (!refine)
                finishInitializer(working.image);
            return;
        }
        initializer_.reset();
        autoSeeder_.reject();
    }
}

/// Segments a candidate, and returns whether it may be the subject.
bool Tracker::tryCandidate(const Image3U8 &working, AutoSeeder::Candidate candidate)
{
    const Segmentation &found =
        initializer_.emplace(working, std::move(candidate.prior)).segmentation();
    if (found.labels.empty())
        return false;
    const ReidResult result = propagator_ ? propagator_->reidentify(found) : ReidResult::Subject;
    return result == ReidResult::Subject ||
           (result == ReidResult::Distractor && candidate.acceptDistractor);
}

void Tracker::setResult(TiledAlpha alpha)
{
    const Segmentation &result = segmentation();
    if (result.labels.empty()) {
        matte_ = {{}, state(), 0, {}, result.lostReason};
        return;
    }
    const Roi working{0, 0, static_cast<float>(factor_), {}};
    const Box box = working.toParent(result.view.toParent(boundingBox(result.labels)));
    matte_ = {std::move(alpha), TrackingState::Tracking, result.confidence,
              box.within(Box::of(frameSize_))};
}

void Tracker::saveCheckpoint(WorkingFrame working)
{
    if (segmentation().labels.empty())
        return;
    Segmentation kept;
    kept.view = segmentation().view;
    kept.labels = segmentation().labels;
    checkpoint_ = {std::move(working), frameSize_, std::move(kept)};
}

} // namespace mrf
