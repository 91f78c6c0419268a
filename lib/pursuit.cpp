// SPDX-License-Identifier: MIT

#include "pursuit.h"

#include "adaptive/adaptive.h"
#include "classic/classic.h"
#include "image/arithmetic.h"

namespace mrf {
namespace {

std::unique_ptr<Method> makeMethod(const Settings &settings)
{
    if (settings.method == MethodKind::Classic)
        return std::make_unique<Classic>(settings.classic);
    return std::make_unique<Adaptive>();
}

} // namespace

void Pursuit::configure(const Settings &settings)
{
    settings_ = settings;
    if (method_)
        method_->spend(effortOf(settings));
}

bool Pursuit::outdated() const
{
    return method_ && (settings_.method != methodSettings_.method ||
                       (settings_.method == MethodKind::Classic &&
                        settings_.classic != methodSettings_.classic));
}

const Segmentation &Pursuit::segmentation() const
{
    static const Segmentation kNone;
    if (draft_)
        return draft_->segmentation();
    return method_ ? method_->segmentation() : kNone;
}

void Pursuit::follow(const Scene &scene, const std::function<void(Stage)> &finished)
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

void Pursuit::start(const Scene &scene, const Field &subject)
{
    if (!method_ || outdated())
        method_ = makeMethod(settings_);
    methodSettings_ = settings_;
    method_->spend(effortOf(settings_));
    method_->seed(scene.picture, subject);
    draft_.reset();
}

void Pursuit::begin(const Scene &scene, std::optional<Sketch> sketch, const Field &strokes)
{
    if (!sketch)
        return;
    if (!strokes.empty())
        sketch->obey(strokes);
    draft_.emplace(scene.picture, std::move(*sketch));
    if (!tracking())
        start(scene, Field(scene.size(), 0));
}

bool Pursuit::adopt(const Scene &scene, Sketch sketch, bool strangerWillDo)
{
    draft_.emplace(scene.picture, std::move(sketch));
    if (tracking()) {
        const Resemblance found =
            method_ ? method_->recognise(segmentation()) : Resemblance::Subject;
        if (found == Resemblance::Subject || (found == Resemblance::Stranger && strangerWillDo))
            return true;
    }
    draft_.reset();
    return false;
}

void Pursuit::correct(const Scene &scene, const Field &strokes)
{
    const Field subject = subjectOf(segmentation(), scene.size());
    std::optional<Sketch> sketch = sketchStrokes(scene.picture, strokes, subject);
    if (!sketch || !tracking())
        return begin(scene, std::move(sketch), {});
    if (draft_)
        start(scene, subject);
    method_->correct(scene.picture, redraw(scene.picture, std::move(*sketch), subject), strokes);
}

void Pursuit::steer(const Scene &scene, const Field &opinion)
{
    if (!method_->guide(opinion))
        start(scene, above(opinion, 0.5F));
}

void Pursuit::interrupt()
{
    if (draft_)
        draft_->interrupt();
    if (method_)
        method_->interrupt();
}

} // namespace mrf
