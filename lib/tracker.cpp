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

// After a loss, the method's own search has this long before the scout joins in; and this long
// before a face, a motion or a region that is not recognised becomes the subject.
constexpr float kOwnSearchSeconds = 0.2F;
constexpr float kLoyalSeconds = 1;
// The pause after a find that was turned down.
constexpr float kRetrySeconds = 0.2F;
// The log odds of a guide's opinion, when a subject is taken from it.
constexpr float kGuideOdds = 3;
constexpr size_t kFiguresTried = 2;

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
    Marks marks = std::exchange(marks_, {});
    // Another size or method starts from the last matte.
    if (marks.mask.empty() && (method_ || draft_) &&
        (frame.size != frameSize_ || (method_ && settings_ != methodSettings_)))
        marks.mask = matte_.alpha.empty() ? BytePlane({1, 1}, 0) : std::move(matte_.alpha);
    if (!method_ && !draft_ && marks.empty() && scouting_.kind == AutoSeed::None)
        return matte_;

    frameSize_ = frame.size;
    const int factor = sceneFactor(frame.size);
    const Scene scene{reduce(frame, factor), factor, seconds};
    finished(Stage::Reduce);

    const Field strokes = marks.hasStrokes() ? marks.strokesOn(scene.size(), factor) : Field();
    const Box box = reducedBox(marks.box.within(Box::of(frame.size)), factor);
    TiledAlpha next;
    if (!marks.mask.empty()) {
        next.alpha = resize(marks.mask, frame.size);
        const Viewport view = Viewport::covering(frame.size, static_cast<float>(factor));
        start(scene, above(sample(next.alpha, view), 127.0F));
    } else if (box.empty()) {
        follow(scene);
    }
    if (!box.empty())
        begin(scene, sketchBox(scene.picture, box), strokes);
    else if (!strokes.empty())
        correct(scene, strokes);
    const bool asGiven = !next.alpha.empty() && box.empty() && strokes.empty() && tracking();
    if (!asGiven) {
        consult(scene, std::move(marks.guide));
        // The last matte steadies the next, unless something new was said.
        if (!next.alpha.empty() || !box.empty() || !strokes.empty())
            matte_.alpha = {};
        if (tracking())
            next = softMatte(frame, factor, segmentation(),
                             {std::move(matte_.alpha), std::move(matte_.covers)});
    }
    report(std::move(next), factor);
    finished(Stage::Matte);
    return matte_;
}

void Tracker::follow(const Scene &scene)
{
    if (draft_ && draft_->interrupted()) {
        start({draft_->scene(), scene.factor, 0}, draft_->subject());
        method_->interrupt();
    }
    if (draft_) {
        draft_->advance(scene.picture, scene.seconds);
        if (draft_->finished())
            start(scene, draft_->subject());
    } else if (method_) {
        method_->carry(scene.picture, scene.seconds);
        finished(Stage::Carry);
        method_->weigh();
        finished(Stage::Weigh);
        method_->cut();
        finished(Stage::Cut);
        method_->learn();
        finished(Stage::Learn);
    }
}

/// Every seed ends here.
void Tracker::start(const Scene &scene, const Field &subject)
{
    if (!method_ || settings_ != methodSettings_)
        method_ = makeMethod(settings_);
    methodSettings_ = settings_;
    method_->seed(scene.picture, subject);
    draft_.reset();
}

void Tracker::begin(const Scene &scene, std::optional<Sketch> sketch, const Field &strokes)
{
    if (!sketch)
        return;
    if (!strokes.empty())
        sketch->obey(strokes);
    draft_.emplace(scene.picture, std::move(*sketch));
    if (!tracking())
        start(scene, Field(scene.size(), 0));
}

void Tracker::correct(const Scene &scene, const Field &strokes)
{
    const Field subject = subjectOf(segmentation(), scene.size());
    std::optional<Sketch> sketch = sketchStrokes(scene.picture, strokes, subject);
    if (!sketch || !tracking())
        return begin(scene, std::move(sketch), {});
    if (draft_)
        start(scene, subject);
    method_->correct(scene.picture, redraw(scene.picture, std::move(*sketch), subject), strokes);
}

/// Hears the guide and the scout: about the subject if there is one, and else to find one.
void Tracker::consult(const Scene &scene, BytePlane guide)
{
    strangers_.pass(scene.seconds);
    retrySeconds_ -= scene.seconds;
    lostSeconds_ = tracking() ? 0 : lostSeconds_ + scene.seconds;
    const bool wanted =
        !tracking() && retrySeconds_ <= 0 && (!method_ || lostSeconds_ > kOwnSearchSeconds);
    auto [sketch, opinion] =
        scout_.look(scouting_, scene.picture, scene.factor, scene.seconds, wanted);
    if (sketch)
        adopt(scene, std::move(*sketch), lostSeconds_ > kLoyalSeconds);
    if (guide.empty())
        guide = std::move(opinion);
    if (guide.empty() || draft_)
        return;

    const Field belief = toField(resize(guide, scene.size())) / 255.0F;
    if (tracking())
        return steer(scene, belief);
    for (const Field &figure : figuresOf(belief, kFiguresTried))
        if (auto found = sketchOpinion(figure, kGuideOdds);
            found && adopt(scene, std::move(*found), false))
            return;
}

void Tracker::steer(const Scene &scene, const Field &opinion)
{
    const Field own = strangers_(opinion, subjectOf(segmentation(), scene.size()));
    if (!own.empty() && !method_->guide(own))
        start(scene, above(own, 0.5F));
}

bool Tracker::adopt(const Scene &scene, Sketch sketch, bool strangerWillDo)
{
    draft_.emplace(scene.picture, std::move(sketch));
    if (tracking()) {
        const Resemblance found =
            method_ ? method_->recognise(segmentation()) : Resemblance::Subject;
        if (found == Resemblance::Subject || (found == Resemblance::Stranger && strangerWillDo))
            return true;
    }
    draft_.reset();
    retrySeconds_ = kRetrySeconds;
    return false;
}

const Segmentation &Tracker::segmentation() const
{
    static const Segmentation kNone;
    if (draft_)
        return draft_->segmentation();
    return method_ ? method_->segmentation() : kNone;
}

void Tracker::report(TiledAlpha alpha, int factor)
{
    const Segmentation &result = segmentation();
    if (result.labels.empty()) {
        matte_ = {{}, method_ ? TrackingState::Lost : TrackingState::Unseeded, 0, {}};
        return;
    }
    const Viewport scene{0, 0, static_cast<float>(factor), {}};
    const Box box = scene.toScene(result.view.toScene(boundingBox(result.labels)));
    matte_ = {std::move(alpha), TrackingState::Tracking, result.confidence,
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
    mark(Marks::ofMask(std::move(mask)));
}

void Tracker::interrupt()
{
    if (draft_)
        draft_->interrupt();
    if (method_)
        method_->interrupt();
    scout_.interrupt();
}

void Tracker::reset()
{
    method_.reset();
    draft_.reset();
    marks_ = {};
    scout_.interrupt();
    strangers_ = {};
    lostSeconds_ = retrySeconds_ = 0;
    matte_ = {};
}

void Tracker::finished(Stage stage) const
{
    if (observer_)
        observer_(stage);
}

} // namespace mrf
