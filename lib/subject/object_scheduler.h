// SPDX-License-Identifier: MIT

#pragma once

#include <list>

#include "flow/flow_chain.h"
#include "image/thumbnail.h"
#include "object/object_queries.h"
#include "subject/assignment.h"
#include "subject/back_off.h"
#include "subject/detection_worker.h"

namespace mrf {

struct ObjectSettings {
    std::shared_ptr<ObjectModel> model{}; // null for none
    bool tracks = false;                  // or else it only answers boxes and points
    float seconds = 0;                    // between its runs on one subject
    int threads = 1;
    bool live = false;      // it then runs on the worker's thread, and its answers are late
    std::stop_token stop{}; // cancels a run that the stream is waiting for
    std::function<void(const char *cause)> onFailure{};
};

ObjectQueries::Quality objectQualityOf(Speed speed);

/// Decides when the object model runs and on whom, and gives its answers to the subjects. The
/// tracker calls the steps of a frame in order.
class ObjectScheduler {
public:
    explicit ObjectScheduler(Subjects &subjects) : subjects_(subjects) {}

    void configure(ObjectSettings settings, Speed speed);
    /// The next frame does not follow the last. This does not wait for the model.
    void interrupt();
    /// The same, and forgets the subjects.
    void reset();

    /// Whether a frame with no subject in view may be skipped.
    bool isIdle() const
    {
        return jobs_.empty() &&
               std::ranges::none_of(slots_, [](const Slot &slot) { return slot.seed != nullptr; });
    }

    /// Both must last until `endFrame`.
    void beginFrame(const FrameView &frame, const WorkingFrame &working);
    /// Gives evidence to those of `tracked` that the model has an answer for.
    void addEvidence(SubjectSet tracked);
    void applyLatePrompts();
    /// Returns whether the subject has been changed. If not, the answer may come on a later frame.
    bool prompt(size_t index, ObjectPrompt prompt);
    /// `tracked` is as before.
    void endFrame(SubjectSet tracked);

private:
    /// What is known of one subject.
    struct Slot {
        int seedCount = -1; // the subject's, when `seed` was taken
        std::shared_ptr<const ObjectSeed> seed{};
        float extent = 0; // its usual longer side, in working pixels
        float sinceRun = 0;
        bool keepsLast = false;
        bool missed = false;       // the last run did not find it
        bool contradicted = false; // or found something else
    };

    using Query = std::function<ObjectMask(const ObjectQueries &)>;

    /// A run on a live stream, from the frame that it is for until its answer is used.
    struct Job {
        size_t index;
        Query query;
        std::optional<ObjectPrompt> prompt; // none if it tracks
        std::shared_ptr<const ObjectPicture> picture;
        PlaneF labels; // the subject's, on that frame
        FlowChain flow;
        Thumbnail thumbnail;
        std::optional<int> seedCount{}; // the subject's, at the end of that frame
        float age = 0;
        bool started = false;
        std::optional<ObjectMask> answer{};
    };

    std::shared_ptr<const ObjectPicture> picture();
    PlaneF labelsOf(size_t index) const;
    bool isDue(size_t index) const;
    Box partFor(size_t index) const;
    Query trackingQuery(size_t index);
    float weigh(size_t index, const ObjectMask &answer, const PlaneF &labels);
    void takeSeed(size_t index, std::shared_ptr<const ObjectPicture> picture, const PlaneF &labels);
    void advanceJobs();
    DetectionWorker<ObjectMask>::Task taskOf(Query query) const;
    std::optional<ObjectMask> runNow(Query query);
    std::optional<ObjectMask> collect();
    void startNextJob();

    Subjects &subjects_;
    ObjectSettings settings_;
    Speed speed_ = Speed::Balanced;
    std::array<Slot, kMaxSubjects> slots_;
    std::list<Job> jobs_; // in the order in which they run
    DetectionWorker<ObjectMask> worker_;
    BackOff backOff_;

    // Of the current frame.
    const FrameView *frame_ = nullptr;
    const WorkingFrame *working_ = nullptr;
    std::shared_ptr<const ObjectPicture> picture_; // null until it is needed
};

} // namespace mrf
