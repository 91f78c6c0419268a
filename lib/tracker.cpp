// SPDX-License-Identifier: MIT

#include "tracker.h"

#include "image/thumbnail.h"
#include "matte/combine.h"
#include "propagate/adaptive/adaptive_propagator.h"
#include "propagate/classic/classic_method.h"
#include "subject/given_evidence.h"

namespace mrf {

std::unique_ptr<MaskPropagator> makePropagator(const Settings &settings)
{
    if (settings.method == MethodKind::Classic)
        return std::make_unique<ClassicMethod>(settings.classic);
    return std::make_unique<AdaptivePropagator>();
}

Tracker::Tracker(PropagatorFactory factory, SoftEdge softEdge)
    : factory_(std::move(factory)), softEdge_(std::move(softEdge))
{
    configure({});
}

void Tracker::configure(const Settings &settings, DetectionSettings detection,
                        ObjectSettings objects, SceneSettings scene)
{
    settings_ = settings;
    while (std::ssize(subjects_) < settings.maxSubjects)
        subjects_.emplace_back(subjects_.size(), propagator_, softEdge_);
    while (std::ssize(subjects_) > settings.maxSubjects) {
        subjects_.pop_back();
        if (propagator_)
            propagator_->forget(subjects_.size());
    }
    selector_.configure(std::move(detection));
    objects_.configure(std::move(objects), settings.speed);
    background_.configure(std::move(scene));
    if (propagator_)
        propagator_->configure(presetOf(settings));
}

void Tracker::reserve(Size frame, const Settings &settings)
{
    // About what one large subject needs at its peak.
    constexpr size_t kPerFramePixel = 3;
    constexpr size_t kPerWorkingPixel = 54;
    pool_.reserve(kPerFramePixel * frame.area() +
                  kPerWorkingPixel * std::min(frame.area(), presetOf(settings).workingPixels));
}

void Tracker::enqueue(SeedQueue seeds)
{
    for (SeedInput &seed : seeds.take())
        seeds_.push(std::move(seed));
}

const Matte &Tracker::process(const FrameView &frame, float seconds, SeedInput seed)
{
    const BufferPool::Scope scope(pool_);
    seeds_.push(std::move(seed));
    const std::optional<float> elapsed = beginFrame(frame, seconds);
    if (!elapsed) {
        combine(frame.size);
        return endFrame();
    }

    // A new preset or method starts from the mattes that the old one gives for this frame.
    const int factor = workingFactor(frame.size, presetOf(settings_).workingPixels);
    const bool startsAnew = state() == TrackingState::Unseeded || frame.size != frameSize_ ||
                            replacesAll(subjects_, seeds_);
    const bool reconfigured = !startsAnew && (factor != factor_ || methodChanged());
    factor_ = reconfigured ? factor_ : factor;
    WorkingFrame working = workingFrameOf(frame, *elapsed);
    observer_(Stage::Downscale);
    if (holdsThroughFlash(working, frame.size))
        return endFrame();

    std::vector<StartMask> masks = startMasks(frame.size, working);
    frameSize_ = frame.size;
    if (startsAnew)
        renewPropagator();
    propagator_->setGarbage(working.garbage);
    checkDissolve(working);
    const SubjectSet tracked = subjectsToTrack(masks);
    objects_.beginFrame(frame, working);
    objects_.addEvidence(tracked);
    const GivenEvidence evidence(subjects_, seeds_, working.size());
    evidence.addTo(subjects_, tracked, working.image);
    track(working, tracked);
    advance(working, std::move(masks));
    evidence.enforce(subjects_, working.image);
    objects_.applyLatePrompts();
    applyBoxesAndStrokes(subjects_, seeds_, working,
                         std::bind_front(&ObjectScheduler::prompt, &objects_), background_);
    select(working);
    objects_.endFrame(tracked);
    background_.endFrame(working, *propagator_);
    for (Subject &subject : subjects_)
        subject.computeMatte(frame, working);
    combine(frame.size);
    observer_(Stage::Matte);

    if (reconfigured) {
        factor_ = factor;
        working = workingFrameOf(frame, working.seconds);
        restartFromMattes(working, frame.size);
    }
    if (anyInView()) {
        for (Subject &subject : subjects_)
            subject.saveCheckpoint();
        checkpoint_ = {std::move(working), frameSize_};
        newShot_ = false;
    }
    return endFrame();
}

void Tracker::resume()
{
    seeds_.discontinuity = true;
    selector_.startShot();
}

WorkingFrame Tracker::workingFrameOf(const FrameView &frame, float seconds)
{
    WorkingFrame working{downscale(frame, factor_), factor_, seconds};
    working.garbage = background_.garbageAt(working.size());
    return working;
}

TrackingState Tracker::state() const
{
    for (const TrackingState state :
         {TrackingState::Tracking, TrackingState::Initializing, TrackingState::Lost})
        if (std::ranges::count(subjects_, state, &Subject::state) > 0)
            return state;
    return TrackingState::Unseeded;
}

std::vector<const Matte *> Tracker::mattes() const
{
    std::vector<const Matte *> all;
    for (const Subject &subject : subjects_)
        all.push_back(&subject.matte());
    return all;
}

PlaneU8 Tracker::labels(Size frame) const
{
    const std::vector<const Matte *> all = mattes();
    return strongestOf(std::vector<const TiledAlpha *>(all.begin(), all.end()), frame);
}

bool Tracker::anyInView() const
{
    return std::ranges::any_of(subjects_, &Subject::inView);
}

bool Tracker::methodChanged() const
{
    return settings_.method != propagatorSettings_.method ||
           (settings_.method == MethodKind::Classic &&
            settings_.classic != propagatorSettings_.classic);
}

/// Prepares for every subject to be initialized again. An unchanged method keeps their models.
void Tracker::renewPropagator()
{
    if (!propagator_ || methodChanged())
        propagator_ = factory_(settings_);
    propagatorSettings_ = settings_;
    propagator_->configure(presetOf(settings_));
    background_.interrupt();
    for (size_t i = 0; i < subjects_.size(); ++i)
        propagator_->interrupt(i);
}

/// Returns the time since the last frame that was processed, or nothing if this one needs no work.
std::optional<float> Tracker::beginFrame(const FrameView &frame, float seconds)
{
    if (seeds_.reset)
        checkpoint_.reset();
    if (std::exchange(failed_, true) || seeds_.reset)
        recover();
    if (seeds_.discontinuity) {
        std::ranges::for_each(subjects_, &Subject::interrupt);
        selector_.interrupt();
        objects_.interrupt();
        flashes_ = {};
        dissolves_ = {};
    }
    const bool idle =
        !anyInView() && !seeds_.marksSubject() && !selector_.hasDetector() && objects_.isIdle();
    for (SeedInput &mark : seeds_.marks)
        mark.box = mark.box.within(Box::of(frame.size));
    if (idle && state() == TrackingState::Unseeded && !background_.hasPlate())
        return std::nullopt;
    return skipper_.shouldProcess(frame, seconds, idle);
}

const Matte &Tracker::endFrame()
{
    seeds_ = {};
    failed_ = false;
    return subjects_.size() == 1 ? subjects_[0].matte() : combined_;
}

/// Starts again from the checkpoint, or from nothing if there is none.
void Tracker::recover()
{
    propagator_.reset();
    skipper_ = {};
    flashes_ = {};
    heldSeconds_ = 0;
    dissolves_ = {};
    selector_.reset();
    objects_.reset();
    combined_ = {};
    if (checkpoint_) {
        renewPropagator();
        frameSize_ = checkpoint_->frameSize;
        factor_ = checkpoint_->frame.factor;
    }
    for (Subject &subject : subjects_)
        subject.recover(checkpoint_ ? &checkpoint_->frame : nullptr, frameSize_);
}

/// For each subject, the mask to start from, if any: a seed, or the last matte after a change of
/// size.
std::vector<StartMask> Tracker::startMasks(Size frame, const WorkingFrame &working)
{
    std::vector<StartMask> masks = routeMasks(subjects_, seeds_, frame);
    for (size_t i = 0; i < subjects_.size() && frame != frameSize_; ++i)
        if (masks[i].alpha.empty() && subjects_[i].state() != TrackingState::Unseeded)
            masks[i].alpha = checkpoint_
                                 ? subjects_[i].transferMatte(checkpoint_->frame, working, frame)
                                 : PlaneU8(frame, 0);
    return masks;
}

/// A flash would spoil the labels and the models, so its frame keeps the last mattes. In glare the
/// subjects are lost, and not searched for.
bool Tracker::holdsThroughFlash(WorkingFrame &working, Size frame)
{
    // A fast subject would leave the kept matte, which is worse than a mild flash.
    const FlashDetector::Light light = flashes_.update(
        working.image[0], working.seconds, std::ranges::any_of(subjects_, &Subject::movesFast));
    const bool mayHold = !seeds_.hasMarks() && frame == frameSize_ && anyInView();
    working.seconds += std::exchange(heldSeconds_, 0.0F);
    if (light == FlashDetector::Light::Flash && mayHold) {
        heldSeconds_ = working.seconds;
        return true;
    }
    const bool wasGlaring = std::exchange(glaring_, light == FlashDetector::Light::Glare);
    if (glaring_ && !wasGlaring && mayHold)
        std::ranges::for_each(subjects_, &Subject::interrupt);
    return false;
}

/// The models would follow a dissolve into the next shot, so the subjects are lost until it ends.
void Tracker::checkDissolve(const WorkingFrame &working)
{
    const bool before =
        std::exchange(dissolving_, dissolves_.update(working.image[0], working.seconds));
    if (dissolving_ && !before)
        for (Subject &subject : subjects_)
            subject.lose(working.image);
    if (dissolving_ != before)
        selector_.startShot();
}

/// Those that have no mask, and so go through the propagator's steps.
SubjectSet Tracker::subjectsToTrack(const std::vector<StartMask> &masks) const
{
    SubjectSet tracked;
    for (size_t i = 0; i < subjects_.size(); ++i) {
        const TrackingState state = subjects_[i].state();
        tracked[i] =
            masks[i].alpha.empty() && (state == TrackingState::Tracking ||
                                       (state == TrackingState::Lost && !dissolving_ && !glaring_));
    }
    return tracked;
}

void Tracker::track(const WorkingFrame &working, SubjectSet tracked)
{
    if (tracked.none())
        return;
    propagator_->propagate(tracked, working.image, working.seconds);
    observer_(Stage::Propagate);
    propagator_->addUnaries();
    observer_(Stage::AddUnaries);
    propagator_->solve();
    observer_(Stage::Solve);
    propagator_->update();
    observer_(Stage::Update);
}

/// Takes the subjects that the propagator has left out to this frame.
void Tracker::advance(const WorkingFrame &working, std::vector<StartMask> masks)
{
    for (size_t i = 0; i < subjects_.size(); ++i) {
        if (!masks[i].alpha.empty())
            subjects_[i].initFromAlpha(working, std::move(masks[i].alpha), masks[i].keepEdge);
        else if (subjects_[i].state() == TrackingState::Initializing)
            subjects_[i].advanceInitializer(working);
        if (masks[i].isGiven)
            subjects_[i].setMarked();
    }
}

/// Applies the detector's results and the guide.
void Tracker::select(const WorkingFrame &working)
{
    if (dissolving_ || glaring_ || (!selector_.hasDetector() && seeds_.guide.empty()))
        return;
    if (checkpoint_ && !newShot_ && !anyInView() &&
        Thumbnail(checkpoint_->frame.image).isUnrelatedTo(Thumbnail(working.image))) {
        newShot_ = true;
        selector_.startShot();
    }
    selector_.update(working, seeds_);
}

void Tracker::combine(Size frame)
{
    if (subjects_.size() == 1)
        return;
    std::vector<TiledAlpha *> present;
    Matte all{{}, anyInView() ? TrackingState::Tracking : state(), 0, {}, {}};
    for (Subject &subject : subjects_) {
        Matte &matte = subject.matte();
        if (!matte.alpha.empty())
            present.push_back(&matte);
        all.confidence += matte.confidence;
        all.box = all.box.joined(matte.box);
    }
    if (!present.empty()) {
        all.confidence /= static_cast<float>(present.size());
        static_cast<TiledAlpha &>(all) = combineMattes(present, frame, std::move(combined_));
    }
    combined_ = std::move(all);
}

void Tracker::restartFromMattes(const WorkingFrame &working, Size frame)
{
    renewPropagator();
    propagator_->setGarbage(working.garbage);
    for (Subject &subject : subjects_)
        if (subject.matte().state != TrackingState::Unseeded)
            subject.restartFromMatte(working, frame);
}

} // namespace mrf
