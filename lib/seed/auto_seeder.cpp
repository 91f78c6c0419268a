// SPDX-License-Identifier: MIT

#include "seed/auto_seeder.h"

#include "flow/dis_flow.h"
#include "image/arithmetic.h"
#include "image/downscale.h"

namespace mrf {
namespace {

// After a loss, the propagator searches alone for this long before the detectors start.
constexpr float kOwnSearchSeconds = 0.2F;
// After this long, a face, motion or ROI candidate is accepted even if it is not re-identified.
constexpr float kAcceptAnySeconds = 1;
// The pause after a candidate is rejected.
constexpr float kRetrySeconds = 0.2F;
// The interval between a detector's runs while there is no subject.
constexpr float kSearchSeconds = 0.1F;
// Allows for rounding in sums of frame times.
constexpr float kTimeSlack = 1e-3F;
// The prior logits of a candidate that comes from a guide, and of one that comes from motion.
constexpr float kGuideLogit = 3;
constexpr float kMotionLogit = 0.6F;
constexpr size_t kMaxGuideCandidates = 2;

} // namespace

AutoSeeder::Proposals AutoSeeder::update(const WorkingFrame &frame, const SeedInput &seed,
                                         TrackingState state, const Segmentation &result)
{
    const bool hasSubject = !result.labels.empty();
    guideFilter_.pass(frame.seconds);
    sinceRun_ += frame.seconds;
    retrySeconds_ -= frame.seconds;
    lostSeconds_ = hasSubject ? 0 : lostSeconds_ + frame.seconds;
    const bool wanted = !hasSubject && retrySeconds_ <= 0 &&
                        (state == TrackingState::Unseeded || lostSeconds_ > kOwnSearchSeconds);

    std::optional<SeedPrior> prior = detectInline(frame, seed.detection, wanted);
    const DetectorResult detected = runDetector(frame.image, wanted);
    if (wanted && !detected.face.empty())
        prior = priorFromFace(frame.image, detected.face);
    Proposals proposals;
    if (prior)
        proposals.candidates.push_back({std::move(*prior), lostSeconds_ > kAcceptAnySeconds});

    const PlaneU8 &guide = seed.guide.empty() ? detected.probability : seed.guide;
    if (guide.empty() || state == TrackingState::Initializing)
        return proposals;
    const PlaneF probability = toFloats(resize(guide, frame.size())) / 255.0F;
    if (hasSubject) {
        proposals.guide = guideFilter_(probability, maskOf(result, frame.size()));
        return proposals;
    }
    for (const PlaneF &blob : largestBlobs(probability, kMaxGuideCandidates))
        if (auto found = priorFromProbability(blob, kGuideLogit))
            proposals.candidates.push_back({std::move(*found), false});
    return proposals;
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
                                                  const Detection &upstream, bool wanted)
{
    if (wanted && config_.kind == AutoSeed::Motion) {
        const PlaneF moving = motion_.detect(frame.image);
        return moving.empty() ? std::nullopt : priorFromProbability(moving, kMotionLogit);
    }
    motion_ = {};
    if (!wanted || config_.kind != AutoSeed::Roi)
        return std::nullopt;
    const Box box = downscaledBox(upstream.box, frame.factor);
    return upstream.isFace ? priorFromFace(frame.image, box) : priorFromBox(frame.image, box);
}

/// Starts the face detector or the model when it is due, and returns a result that is ready.
AutoSeeder::DetectorResult AutoSeeder::runDetector(const Image3U8 &image, bool wanted)
{
    const auto model = config_.kind == AutoSeed::Model ? config_.model : nullptr;
    const auto faces = config_.kind == AutoSeed::Face ? config_.faces : nullptr;
    stale_ |= !model && !faces;
    const bool needed = wanted ? model || faces : model && config_.modelSeconds > 0;
    if (running_.valid() && stale_ && !config_.live)
        running_ = {};
    if (needed && !running_.valid() &&
        sinceRun_ + kTimeSlack >= (wanted ? kSearchSeconds : config_.modelSeconds)) {
        sinceRun_ = 0;
        stale_ = false;
        running_ = std::async(config_.live ? std::launch::async : std::launch::deferred,
                              [model, faces, copy = image]() mutable {
                                  return DetectorResult{faces ? faces->largestFace(copy) : Box(),
                                                        model ? model->run(copy) : PlaneU8(),
                                                        std::move(copy)};
                              });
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
    if (!result.probability.empty() && sinceRun_ > 0)
        result.probability =
            warpAlongFlow(result.probability, std::array{&std::as_const(result).image, &image});
    return result;
}

} // namespace mrf
