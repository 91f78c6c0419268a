// SPDX-License-Identifier: MIT

#pragma once

#include "detect/face_finder.h"
#include "detect/motion_detector.h"
#include "detect/person_search.h"
#include "detect/segmenter.h"

namespace mrf {

/// Finds people with a person model, says how much each looks like one, and segments them again
/// while they are tracked.
class PersonDetector : public Detector {
public:
    /// `faces` may be null. More people must then move before they are believed.
    PersonDetector(Segmenter segmenter, std::shared_ptr<FaceFinder> faces)
        : segmenter_(std::move(segmenter)), faces_(std::move(faces))
    {
    }

    Traits traits() const override { return {0.2F, Guidance::EachSubject, true}; }
    DetectionResult detect(const DetectionRequest &request, const std::stop_token &stop) override;
    void interrupt() override { motion_.interrupt(); }

private:
    std::vector<Candidate> search(PersonSearch &people, const DetectionRequest &request);
    void addCandidates(PersonSearch::Found found, const DetectionRequest &request,
                       std::vector<Candidate> &candidates) const;
    void split(PlaneF &map, const DetectionRequest &request) const;
    float likenessOf(const PlaneF &person, float stability, const Image3U8 &image) const;
    Box findFace(const Image3U8 &image, const Box &box) const;

    Segmenter segmenter_;
    std::shared_ptr<FaceFinder> faces_;
    MotionDetector motion_; // points to somebody too far away for the model to notice
};

} // namespace mrf
