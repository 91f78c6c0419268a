// SPDX-License-Identifier: MIT

#pragma once

#include "subject/assignment.h"
#include "subject/candidate_evidence.h"
#include "subject/detection_scheduler.h"
#include "subject/seed_queue.h"
#include "subject/subject_guide.h"

namespace mrf {

/// The values of the element's `presence` property.
enum class Presence { Unknown, Searching, Absent, Present };

/// Decides who is shown: when to run the detector, which candidate becomes which subject, and when
/// a subject that the detector proposed is dropped or replaced. docs/architecture.md has a diagram.
class SubjectSelector {
public:
    explicit SubjectSelector(Subjects &subjects) : subjects_(subjects) {}

    void configure(DetectionSettings settings);
    bool hasDetector() const { return scheduler_.settings().detector != nullptr; }

    /// Call this for every frame that is processed, once the subjects have been tracked in it.
    void update(const WorkingFrame &frame, const SeedQueue &seeds);

    /// The shot has changed, so nobody waits for a lost subject to come back.
    void startShot();
    /// The next frame does not follow the last. Neither this nor `reset` waits for the detector.
    void interrupt();
    void reset();

    Presence presence() const;

private:
    /// What is known of the subject at the same position.
    struct Record {
        SubjectGuide guide;
        bool confirmed = false; // it has moved
        bool isCaller = false;  // it has a face, and rests on the lower edge
        float area = 0;         // of the frame, when it was last in view
        float seconds = 0;      // since it was last found or lost
        bool inView = false;
    };

    Detector::Traits traits() const;
    int countInView() const;
    bool isReplaceable(size_t index) const;
    std::optional<size_t> subjectToReplace(const Evidence &challenger) const;

    void observe(const WorkingFrame &frame);
    void watchMotion(const WorkingFrame &frame);
    bool hasVacancy() const;
    bool anyReplaceable() const;
    bool isSearchDue() const;
    void request(const WorkingFrame &frame, const SeedQueue &seeds);
    void guide(size_t index, const WorkingFrame &frame, const PlaneU8 &map);
    void applyWholeMap(const WorkingFrame &frame, const PlaneU8 &map);
    void choose(const WorkingFrame &frame, const std::vector<Candidate> &candidates);
    bool admit(const WorkingFrame &frame, const Candidate &candidate, bool confirmed,
               std::optional<size_t> replaced = {});

    Subjects &subjects_;
    std::vector<Record> records_;
    DetectionScheduler scheduler_;
    MotionHistory motion_;
    CandidateEvidence evidence_;
    float sinceSearch_ = INFINITY;
    float sinceWholeMap_ = INFINITY;
    float retrySeconds_ = 0;  // until the next search, after a candidate was turned down
    bool challenged_ = false; // the last search found somebody who may replace a subject
    float emptySeconds_ = 0;  // for which the detector has worked with no subject in view
    bool foundNobody_ = false;
};

} // namespace mrf
