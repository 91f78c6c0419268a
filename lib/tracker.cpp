// SPDX-License-Identifier: MIT

#include "tracker.h"

#include "image/label_mask.h"
#include "matte/combine.h"
#include "propagate/adaptive/adaptive_propagator.h"
#include "propagate/classic/classic_method.h"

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

void Tracker::configure(const Settings &settings, const AutoSeedConfig &autoSeed)
{
    settings_ = settings;
    autoSeeding_ = autoSeed.kind != AutoSeed::None;
    while (std::ssize(subjects_) < settings.maxSubjects)
        subjects_.emplace_back(subjects_.size(), propagator_, softEdge_);
    while (std::ssize(subjects_) > settings.maxSubjects) {
        subjects_.pop_back();
        if (propagator_)
            propagator_->forget(subjects_.size());
    }
    for (Subject &subject : subjects_)
        subject.autoSeeder().configure(autoSeed);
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

const Matte &Tracker::process(const FrameView &frame, float seconds, SeedInput seed)
{
    const BufferPool::Scope scope(pool_);
    seed_.add(std::move(seed));
    const std::optional<float> elapsed = beginFrame(frame, seconds);
    if (!elapsed) {
        combine(frame.size);
        return endFrame();
    }

    // A new preset or method starts from the mattes that the old one gives for this frame.
    const int factor = workingFactor(frame.size, presetOf(settings_).workingPixels);
    const bool startsAnew = state() == TrackingState::Unseeded || frame.size != frameSize_ ||
                            (!seed_.mask.empty() && !namedSubject(subjects_, seed_.subject));
    const bool reconfigured = !startsAnew && (factor != factor_ || methodChanged());
    factor_ = reconfigured ? factor_ : factor;
    WorkingFrame working{downscale(frame, factor_), factor_, *elapsed};
    observer_(Stage::Downscale);

    std::vector<PlaneU8> masks = exactMasks(frame.size, working);
    frameSize_ = frame.size;
    if (startsAnew)
        renewPropagator();
    std::optional<size_t> boxed;
    if (!seed_.box.empty())
        boxed = namedSubject(subjects_, seed_.subject)
                    .value_or(subjectOfBox(subjects_, downscaledBox(seed_.box, factor_)));

    SubjectSet tracked;
    for (size_t i = 0; i < subjects_.size(); ++i) {
        const TrackingState state = subjects_[i].state();
        tracked[i] = masks[i].empty() && boxed != i &&
                     (state == TrackingState::Tracking || state == TrackingState::Lost);
    }
    if (tracked.any()) {
        propagator_->propagate(tracked, working.image, working.seconds);
        observer_(Stage::Propagate);
        propagator_->addUnaries();
        observer_(Stage::AddUnaries);
        propagator_->solve();
        observer_(Stage::Solve);
        propagator_->update();
        observer_(Stage::Update);
    }
    advance(working, std::move(masks));
    applyBoxAndStrokes(subjects_, seed_, working, boxed);
    if (autoSeeding_ || !seed_.guide.empty())
        applyProposals(subjects_, seed_, working);
    for (Subject &subject : subjects_)
        subject.computeMatte(frame, working);
    combine(frame.size);
    observer_(Stage::Matte);

    if (reconfigured) {
        factor_ = factor;
        working = {downscale(frame, factor), factor, working.seconds};
        restartFromMattes(working, frame.size);
    }
    if (anyInView()) {
        for (Subject &subject : subjects_)
            subject.saveCheckpoint();
        checkpoint_ = {std::move(working), frameSize_};
    }
    return endFrame();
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
    for (size_t i = 0; i < subjects_.size(); ++i)
        propagator_->interrupt(i);
}

/// Returns the time since the last frame that was processed, or nothing if this one needs no work.
std::optional<float> Tracker::beginFrame(const FrameView &frame, float seconds)
{
    if (seed_.reset)
        checkpoint_.reset();
    if (std::exchange(failed_, true) || seed_.reset)
        recover();
    if (seed_.discontinuity)
        std::ranges::for_each(subjects_, &Subject::interrupt);
    const bool idle = !anyInView() && !seed_.marksSubject() && !autoSeeding_;
    seed_.box = seed_.box.within(Box::of(frame.size));
    if (idle && state() == TrackingState::Unseeded)
        return std::nullopt;
    return skipper_.shouldProcess(frame, seconds, idle);
}

const Matte &Tracker::endFrame()
{
    seed_ = {};
    failed_ = false;
    return subjects_.size() == 1 ? subjects_[0].matte() : combined_;
}

/// Starts again from the checkpoint, or from nothing if there is none.
void Tracker::recover()
{
    propagator_.reset();
    skipper_ = {};
    combined_ = {};
    if (checkpoint_) {
        renewPropagator();
        frameSize_ = checkpoint_->frameSize;
        factor_ = checkpoint_->frame.factor;
    }
    for (Subject &subject : subjects_)
        subject.recover(checkpoint_ ? &checkpoint_->frame : nullptr, frameSize_);
}

/// For each subject, the mask to start from at the frame's size, if any: from the seed, or the last
/// matte after a change of size.
std::vector<PlaneU8> Tracker::exactMasks(Size frame, const WorkingFrame &working)
{
    const std::optional<size_t> named = namedSubject(subjects_, seed_.subject);
    const bool labelled = !seed_.labels.empty() && subjects_.size() > 1 && !named;
    std::vector<PlaneU8> masks(subjects_.size());
    for (size_t i = 0; i < subjects_.size(); ++i) {
        Subject &subject = subjects_[i];
        const bool seeded = subject.state() != TrackingState::Unseeded;
        const auto number = static_cast<uint8_t>(i + 1);
        if (labelled ? hasLabel(seed_.labels, number)
                     : !seed_.mask.empty() && i == named.value_or(0))
            masks[i] = resize(
                labelled ? alphaOfLabel(seed_.mask, seed_.labels, number) : seed_.mask, frame);
        else if (seeded &&
                 ((!seed_.mask.empty() && !named) || (frame != frameSize_ && !checkpoint_)))
            masks[i] = PlaneU8(frame, 0);
        else if (seeded && frame != frameSize_)
            masks[i] = subject.transferMatte(checkpoint_->frame, working, frame);
    }
    return masks;
}

/// Takes the subjects that the propagator has left out to this frame.
void Tracker::advance(const WorkingFrame &working, std::vector<PlaneU8> masks)
{
    // A smaller mask has no detail that tracking would lose.
    const bool keepEdge = seed_.mask.width() >= frameSize_.width;
    for (size_t i = 0; i < subjects_.size(); ++i) {
        if (!masks[i].empty())
            subjects_[i].initFromAlpha(working, std::move(masks[i]), keepEdge);
        else if (subjects_[i].state() == TrackingState::Initializing)
            subjects_[i].advanceInitializer(working);
    }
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
    for (Subject &subject : subjects_)
        if (subject.matte().state != TrackingState::Unseeded)
            subject.restartFromMatte(working, frame);
}

} // namespace mrf
