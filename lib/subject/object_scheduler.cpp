// SPDX-License-Identifier: MIT

#include "subject/object_scheduler.h"

#include <atomic>

#include "subject/object_evidence.h"
#include "subject/seed_routing.h"

namespace mrf {
namespace {

// Frames are rarely a whole number of times in the interval.
constexpr float kIntervalTolerance = 0.02F;
constexpr float kMinRememberedTrust = 0.8F;
// An answer that is older is dropped. The user's marks are worth more error of the flow.
constexpr float kMaxTrackingAge = 2;
constexpr float kMaxPromptAge = 10;
// For each run. An occluded subject's crop stays large enough for the part that is hidden.
constexpr float kExtentDecay = 0.9F;

/// Returns false if the answer leaves nothing to apply. `change` is in the current frame.
bool applyAnswer(Subject &subject, const Image3U8 &working, bool corrects, const PlaneF &change,
                 bool isLate)
{
    if (dot(change, change) == 0)
        return false;
    if (corrects && subject.inView())
        subject.applyChange(working, change);
    else
        subject.initFromModel(working, greater(change, 0.5F), isLate);
    return true;
}

float extentOf(const PlaneF &labels)
{
    const Box box = boundingBox(labels);
    return static_cast<float>(std::max(box.width(), box.height()));
}

PlaneF changeOf(const ObjectPrompt &prompt, const PlaneF &labels)
{
    return prompt.before.empty() ? labels : labels - prompt.before;
}

} // namespace

ObjectQueries::Quality objectQualityOf(Speed speed)
{
    constexpr std::array<ObjectQueries::Quality, 3> kQualities{
        {{384, 256}, {512, 384}, {640, 512}}};
    return kQualities[static_cast<size_t>(speed)];
}

void ObjectScheduler::configure(ObjectSettings settings, Speed speed)
{
    if (settings.model != settings_.model || settings.live != settings_.live)
        jobs_.clear();
    if (settings.model != settings_.model)
        backOff_ = {};
    if (!settings.model || !settings.tracks)
        slots_ = {};
    settings_ = std::move(settings);
    speed_ = speed;
}

void ObjectScheduler::interrupt()
{
    jobs_.clear();
    for (Slot &slot : slots_)
        slot.sinceRun = INFINITY;
}

void ObjectScheduler::reset()
{
    jobs_.clear();
    slots_ = {};
}

void ObjectScheduler::beginFrame(const FrameView &frame, const WorkingFrame &working)
{
    frame_ = &frame;
    working_ = &working;
    picture_.reset();
    backOff_.advance(working.seconds);
    for (Slot &slot : slots_)
        slot.sinceRun += working.seconds;
    if (!jobs_.empty())
        advanceJobs();
    if (!worker_.isBusy())
        return;
    std::optional<ObjectMask> answer = collect();
    if (worker_.isBusy() || jobs_.empty() || !jobs_.front().started)
        return;
    if (answer)
        jobs_.front().answer = std::move(answer);
    else
        jobs_.pop_front();
}

/// Drops the jobs whose answers would be of no use, and brings the others to this frame.
void ObjectScheduler::advanceJobs()
{
    const Thumbnail now(working_->image);
    std::erase_if(jobs_, [&](const Job &job) {
        return job.index >= subjects_.size() || job.seedCount != subjects_[job.index].seedCount() ||
               job.age > (job.prompt ? kMaxPromptAge : kMaxTrackingAge) ||
               job.picture->workingSize() != working_->size() || job.thumbnail.isUnrelatedTo(now);
    });
    for (Job &job : jobs_) {
        job.age += working_->seconds;
        job.thumbnail = now;
        job.flow.advance(working_->image);
    }
}

void ObjectScheduler::addEvidence(SubjectSet tracked)
{
    for (size_t i = 0; i < subjects_.size() && !settings_.live; ++i) {
        if (!tracked[i] || !isDue(i))
            continue;
        if (const std::optional<ObjectMask> answer = runNow(trackingQuery(i)))
            if (const float trust = weigh(i, *answer, labelsOf(i)); trust > 0)
                subjects_[i].addEvidence(working_->image, evidenceOf(*answer, trust));
    }
    if (jobs_.empty() || jobs_.front().prompt)
        return;
    if (const Job &job = jobs_.front(); job.answer) {
        if (const float trust = weigh(job.index, *job.answer, job.labels);
            trust > 0 && tracked[job.index])
            subjects_[job.index].addEvidence(
                working_->image, job.flow.carry(lateEvidenceOf(*job.answer, trust, job.labels), 0));
        jobs_.pop_front();
    }
}

bool ObjectScheduler::prompt(size_t index, ObjectPrompt prompt)
{
    if (!settings_.model || !prompt.isUsable())
        return false;
    // Clicks that come before the answer to the last ones join those.
    for (const Job &job : jobs_) {
        if (job.index != index || !job.prompt || !prompt.box.empty())
            continue;
        prompt.box = job.prompt->box;
        prompt.before = job.prompt->before;
        prompt.clicks.insert(prompt.clicks.begin(), job.prompt->clicks.begin(),
                             job.prompt->clicks.end());
    }
    std::erase_if(jobs_, [&](const Job &job) { return job.index == index; });
    Query query = [prompt, picture = picture()](const ObjectQueries &queries) {
        return ObjectMask{queries.segment(*picture, prompt)};
    };
    const Image3U8 &image = working_->image;
    if (settings_.live) {
        const Box part = prompt.box.empty()
                             ? Box::of(working_->size())
                             : ObjectQueries::cropAround(prompt.box, working_->size());
        jobs_.push_back({index,
                         std::move(query),
                         std::move(prompt),
                         picture(),
                         {},
                         {image, part},
                         Thumbnail(image)});
        return false;
    }
    const std::optional<ObjectMask> answer = runNow(std::move(query));
    return answer && applyAnswer(subjects_[index], image, !prompt.before.empty(),
                                 changeOf(prompt, answer->logits), false);
}

void ObjectScheduler::applyLatePrompts()
{
    if (jobs_.empty())
        return;
    const Job &job = jobs_.front();
    if (!job.prompt || !job.answer)
        return;
    const PlaneF change = job.flow.carry(changeOf(*job.prompt, job.answer->logits), 0);
    if (job.seedCount == subjects_[job.index].seedCount()) {
        editSubject(subjects_, job.index, *working_, [&](Subject &subject) {
            applyAnswer(subject, working_->image, !job.prompt->before.empty(), change, true);
        });
        if (settings_.tracks && sum(job.answer->logits) > 0) {
            takeSeed(job.index, job.picture, job.answer->logits);
            slots_[job.index].sinceRun = INFINITY;
        }
    }
    jobs_.pop_front();
}

void ObjectScheduler::endFrame(SubjectSet tracked)
{
    if (!settings_.model)
        return;
    for (size_t i = 0; i < subjects_.size() && settings_.tracks; ++i) {
        const Subject &subject = subjects_[i];
        if (slots_[i].seedCount == subject.seedCount() ||
            subject.state() == TrackingState::Initializing)
            continue;
        slots_[i] = {subject.seedCount()};
        if (subject.inView())
            takeSeed(i, picture(), labelsOf(i));
    }
    if (settings_.live && jobs_.empty() && !worker_.isBusy()) {
        std::optional<size_t> next;
        for (size_t i = 0; i < subjects_.size(); ++i)
            if (tracked[i] && isDue(i) && (!next || slots_[i].sinceRun > slots_[*next].sinceRun))
                next = i;
        if (next)
            jobs_.push_back({*next,
                             trackingQuery(*next),
                             {},
                             picture(),
                             labelsOf(*next),
                             {working_->image, partFor(*next)},
                             Thumbnail(working_->image)});
    }
    for (Job &job : jobs_)
        job.seedCount = job.seedCount.value_or(subjects_[job.index].seedCount());
    startNextJob();
    picture_.reset();
}

std::shared_ptr<const ObjectPicture> ObjectScheduler::picture()
{
    if (!picture_)
        picture_ = std::make_shared<ObjectPicture>(*frame_, *working_);
    return picture_;
}

PlaneF ObjectScheduler::labelsOf(size_t index) const
{
    return maskOf(subjects_[index].segmentation(), working_->size());
}

bool ObjectScheduler::isDue(size_t index) const
{
    const Slot &slot = slots_[index];
    return slot.seed && slot.seedCount == subjects_[index].seedCount() && !backOff_.isPaused() &&
           slot.sinceRun >= settings_.seconds - kIntervalTolerance;
}

/// The whole frame, if the tracker or the model has lost the subject.
Box ObjectScheduler::partFor(size_t index) const
{
    const Box box = boxOf(subjects_[index].segmentation()).within(Box::of(working_->size()));
    return box.empty() || slots_[index].missed
               ? Box::of(working_->size())
               : ObjectQueries::cropAround(box, working_->size(), slots_[index].extent);
}

ObjectScheduler::Query ObjectScheduler::trackingQuery(size_t index)
{
    Slot &slot = slots_[index];
    slot.sinceRun = 0;
    return [picture = picture(), part = partFor(index), seed = slot.seed,
            keepsLast = std::exchange(slot.keepsLast, false)](const ObjectQueries &queries) {
        return queries.track(*picture, part, *seed, keepsLast);
    };
}

/// Returns the trust in an answer, and decides what the next run does.
float ObjectScheduler::weigh(size_t index, const ObjectMask &answer, const PlaneF &labels)
{
    Slot &slot = slots_[index];
    // Either may have gone over to a look-alike. The model is believed if it says so twice.
    slot.contradicted = contradicts(answer, labels) && !slot.contradicted;
    const float trust = slot.contradicted ? 0 : trustIn(answer);
    slot.keepsLast = trust >= kMinRememberedTrust;
    if (slot.keepsLast)
        slot.extent = std::max(slot.extent * kExtentDecay, extentOf(greater(answer.logits, 0.0F)));
    // A crop and the whole frame take turns, since a small subject is seen only in a crop.
    slot.missed = trust == 0 && !slot.contradicted && !slot.missed;
    return trust;
}

void ObjectScheduler::takeSeed(size_t index, std::shared_ptr<const ObjectPicture> picture,
                               const PlaneF &labels)
{
    // One model may serve several trackers in turn.
    static std::atomic<int> seeds = 0;
    slots_[index] = {
        subjects_[index].seedCount(),
        std::make_shared<ObjectSeed>(ObjectSeed{static_cast<int>(index), ++seeds,
                                                std::move(picture), toBytes(labels * 255.0F)}),
        extentOf(labels)};
}

DetectionWorker<ObjectMask>::Task ObjectScheduler::taskOf(Query query) const
{
    return [query = std::move(query), model = settings_.model, quality = objectQualityOf(speed_),
            threads = settings_.threads](std::stop_token stop) {
        return query({model, quality, threads, std::move(stop)});
    };
}

std::optional<ObjectMask> ObjectScheduler::runNow(Query query)
{
    // It is busy only if the stream was live a moment ago.
    if (worker_.isBusy())
        return std::nullopt;
    worker_.runHere(taskOf(std::move(query)), settings_.stop);
    return collect();
}

/// Nothing if the run has failed, or has not ended.
std::optional<ObjectMask> ObjectScheduler::collect()
{
    try {
        std::optional<ObjectMask> answer = worker_.poll();
        if (answer)
            backOff_.succeed();
        return answer;
    } catch (const std::exception &error) {
        if (settings_.stop.stop_requested())
            return std::nullopt;
        backOff_.fail();
        if (settings_.onFailure)
            settings_.onFailure(error.what());
        return std::nullopt;
    }
}

void ObjectScheduler::startNextJob()
{
    if (jobs_.empty() || jobs_.front().started || worker_.isBusy())
        return;
    jobs_.front().started = true;
    worker_.start(taskOf(std::move(jobs_.front().query)));
}

} // namespace mrf
