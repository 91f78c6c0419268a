// SPDX-License-Identifier: MIT

#include "seed/auto_seeder.h"

#include "detect/person_search.h"
#include "flow/dis_flow.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"

namespace mrf {
namespace {

// After a loss, the propagator searches alone for this long before the detectors start.
constexpr float kOwnSearchSeconds = 0.2F;
// After this long, a face, motion, ROI or person candidate is accepted even if it is not
// re-identified.
constexpr float kAcceptAnySeconds = 1;
// A subject in which the person model has seen nobody for this long was a wrong guess.
constexpr float kWithdrawSeconds = 1.5F;
// The pause after a candidate is rejected.
constexpr float kRetrySeconds = 0.2F;
// The interval between a detector's runs while there is no subject.
constexpr float kSearchSeconds = 0.1F;
constexpr float kPersonSearchSeconds = 0.2F; // each search is several runs of the model
// Allows for rounding in sums of frame times.
constexpr float kTimeSlack = 1e-3F;
// The prior logits of a candidate that comes from a guide, and of one that comes from motion.
constexpr float kGuideLogit = 3;
constexpr float kMotionLogit = 0.6F;
constexpr size_t kMaxGuideCandidates = 2;
// While other subjects are in view, the search for one more is this many times as rare.
constexpr float kSearchSlowdown = 5;
// A face or a box that other subjects cover more of than this is theirs.
constexpr float kMaxCoveredFraction = 0.25F;

bool isCovered(const Box &box, const PlaneF &others)
{
    return !others.empty() &&
           sum(crop(others, box)) > kMaxCoveredFraction * static_cast<float>(box.size().area());
}

} // namespace

void AutoSeeder::configure(AutoSeedConfig config)
{
    if (config.model != config_.model || config.modelInput != config_.modelInput) {
        modelCheck_ = {};
        stale_ = true;
    }
    config_ = std::move(config);
}

AutoSeeder::Proposals AutoSeeder::update(const WorkingFrame &frame, const SeedInput &seed,
                                         TrackingState state, const Segmentation &result,
                                         const Scene &scene)
{
    const bool hasSubject = !result.labels.empty();
    guideFilter_.pass(frame.seconds);
    sinceRun_ += frame.seconds;
    retrySeconds_ -= frame.seconds;
    lostSeconds_ = hasSubject ? 0 : lostSeconds_ + frame.seconds;
    const bool wanted = !hasSubject && scene.maySearch && retrySeconds_ <= 0 &&
                        (state == TrackingState::Unseeded || lostSeconds_ > kOwnSearchSeconds);

    const bool person = config_.kind == AutoSeed::Person;
    if (person)
        schedule_.observe(result, frame.size(), frame.seconds);
    proposed_ = proposed_ && person && seed.mask.empty() && seed.box.empty() && !seed.hasStrokes();
    unconfirmedSeconds_ = hasSubject ? unconfirmedSeconds_ + frame.seconds : 0;

    std::optional<SeedPrior> prior = detectInline(frame, seed.detections, scene, wanted);
    DetectorResult detected = runDetector(frame.image, result, scene, wanted);
    if (wanted && !detected.faces.empty()) {
        const PlaneF &others = scene.others();
        std::erase_if(detected.faces, [&](const Box &face) { return isCovered(face, others); });
        prior =
            detected.faces.empty() ? std::nullopt : priorFromFace(frame.image, detected.faces[0]);
    }
    Proposals proposals;
    if (prior) {
        if (scene.othersInView > 0)
            prior->applyStrokes(scene.others() * -1.0F);
        proposals.candidates.push_back({std::move(*prior), lostSeconds_ > kAcceptAnySeconds});
    }

    const PlaneU8 &guide = scene.guide.empty() ? detected.probability : scene.guide;
    if (scene.several && config_.kind == AutoSeed::Model)
        proposals.map = detected.probability;
    if (guide.empty() || state == TrackingState::Initializing)
        return proposals;
    PlaneF probability = toFloats(resize(guide, frame.size())) / 255.0F;
    if (!hasSubject) {
        if (scene.maySearch)
            proposeFromMap(std::move(probability), scene, proposals);
        return proposals;
    }
    const PlaneF subject = maskOf(result, frame.size());
    probability = withoutOthers(std::move(probability), scene.others(), subject);
    proposals.guide = proposed_ ? guideFilter_.onePerson(probability, subject)
                                : guideFilter_(probability, subject);
    if (!proposals.guide.empty())
        unconfirmedSeconds_ = 0;
    proposals.notAPerson = proposed_ && unconfirmedSeconds_ > kWithdrawSeconds;
    return proposals;
}

void AutoSeeder::proposeFromMap(PlaneF probability, const Scene &scene, Proposals &proposals) const
{
    const bool person = config_.kind == AutoSeed::Person;
    const PlaneF &others = scene.others();
    if (!others.empty()) {
        for (const Blob &blob : connectedComponents(probability))
            if (!isNewcomer(blob, others, scene.othersInView))
                blob.paint(probability, 0);
        probability = withoutOthers(std::move(probability), others, PlaneF(others.size(), 0));
    }
    for (PlaneF &blob : largestBlobs(probability, kMaxGuideCandidates)) {
        while (person && scene.several && splitPeople(blob)) {
        }
        std::optional<SeedPrior> found = priorFromProbability(blob, kGuideLogit);
        if (found && !others.empty())
            found->applyStrokes(others * -1.0F);
        if (found)
            proposals.candidates.push_back(
                {std::move(*found), person && lostSeconds_ > kAcceptAnySeconds, !person});
    }
}

void AutoSeeder::accept()
{
    proposed_ = config_.kind == AutoSeed::Person;
    if (proposed_)
        guideFilter_ = {};
}

void AutoSeeder::reject()
{
    retrySeconds_ = kRetrySeconds;
}

void AutoSeeder::interrupt()
{
    motion_ = {};
    stale_ = true;
    sinceRun_ = INFINITY;
}

void AutoSeeder::reset()
{
    interrupt();
    guideFilter_ = {};
    lostSeconds_ = retrySeconds_ = 0;
}

/// Runs motion and ROI detection, which are cheap enough for the streaming thread.
std::optional<SeedPrior> AutoSeeder::detectInline(const WorkingFrame &frame,
                                                  const std::vector<Detection> &upstream,
                                                  const Scene &scene, bool wanted)
{
    if (wanted && config_.kind == AutoSeed::Motion) {
        const PlaneF moving = motion_.detect(frame.image, scene.others());
        return moving.empty() ? std::nullopt : priorFromProbability(moving, kMotionLogit);
    }
    motion_ = {};
    if (!wanted || config_.kind != AutoSeed::Roi || upstream.empty())
        return std::nullopt;
    const PlaneF &others = scene.others();
    for (const auto &[inFrame, isFace] : upstream)
        if (const Box box = downscaledBox(inFrame, frame.factor); !isCovered(box, others))
            return isFace ? priorFromFace(frame.image, box) : priorFromBox(frame.image, box);
    return std::nullopt;
}

std::function<AutoSeeder::DetectorResult()>
AutoSeeder::detectorTask(Image3U8 image, const Segmentation &result, const Scene &scene) const
{
    const Box subject = boxOf(result);
    const bool avoidsOthers = subject.empty() && config_.kind == AutoSeed::Person;
    return [config = config_, subject, count = scene.othersInView, image = std::move(image),
            others = avoidsOthers ? scene.others() : PlaneF()]() mutable {
        DetectorResult found;
        const SegmentationModel model = [&](const Image3U8 &input) {
            PlaneU8 probability = config.model->run(input, config.modelInput);
            if (config.isUsersModel)
                found.coverage = std::max(found.coverage, ModelCheck::coverageOf(probability));
            return probability;
        };
        if (config.kind == AutoSeed::Face)
            found.faces = config.faces->faces(image);
        else if (config.kind == AutoSeed::Model)
            found.probability = model(image);
        else if (subject.empty())
            found.probability = findPerson(
                model, image, [&](const Blob &blob) { return isNewcomer(blob, others, count); });
        else
            found.probability = segmentAround(model, image, subject);
        found.image = std::move(image);
        return found;
    };
}

/// Starts the face detector or the model when it is due, and returns a result that is ready.
AutoSeeder::DetectorResult AutoSeeder::runDetector(const Image3U8 &image,
                                                   const Segmentation &subject, const Scene &scene,
                                                   bool wanted)
{
    const bool person = config_.kind == AutoSeed::Person;
    const bool model =
        (person || (config_.kind == AutoSeed::Model && scene.mayRunModel)) && config_.model;
    const bool faces = config_.kind == AutoSeed::Face && config_.faces;
    const float interval = config_.modelSeconds * (person ? schedule_.intervalScale() : 1);
    const float searchInterval =
        (person ? kPersonSearchSeconds : kSearchSeconds) *
        (scene.othersInView > 0 && config_.kind != AutoSeed::Model ? kSearchSlowdown : 1);
    stale_ |= !model && !faces;
    const bool needed =
        wanted ? model || faces
               : model && config_.modelSeconds > 0 && (scene.maySearch || !subject.labels.empty());
    if (running_.valid() && stale_ && !config_.live)
        running_ = {};
    if (needed && !running_.valid() &&
        sinceRun_ + kTimeSlack >= (wanted ? searchInterval : interval)) {
        sinceRun_ = 0;
        stale_ = false;
        schedule_.started();
        running_ = std::async(config_.live ? std::launch::async : std::launch::deferred,
                              detectorTask(image, subject, scene));
    }
    if (!running_.valid() ||
        running_.wait_for(std::chrono::seconds(0)) == std::future_status::timeout)
        return {};

    DetectorResult result;
    try {
        result = running_.get();
    } catch (const std::exception &error) {
        if (config_.onFailure)
            config_.onFailure(error.what());
    }
    if (stale_ || result.image[0].size() != image[0].size())
        return {};
    const ModelCheck::Coverage fault = modelCheck_.add(result.coverage);
    if (fault != ModelCheck::Coverage::NotRun && config_.onModelFault && scene.mayRunModel)
        config_.onModelFault(fault == ModelCheck::Coverage::Everything);
    if (modelCheck_.marksEverything())
        result.probability = {};
    if (!result.probability.empty() && sinceRun_ > 0)
        result.probability =
            warpAlongFlow(result.probability, std::array{&std::as_const(result).image, &image});
    return result;
}

} // namespace mrf
