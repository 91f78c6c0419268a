// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <future>

#include "seed/face_detector.h"
#include "seed/model.h"
#include "seed/motion_finder.h"

namespace mrf {

enum class AutoSeed { None, Face, Motion, Roi, Model };

/// How a subject is found with nobody to mark it.
struct Scouting {
    AutoSeed kind = AutoSeed::None;
    std::shared_ptr<FaceDetector> faces; // each is needed only by its own kind
    std::shared_ptr<Model> model;
    float modelSeconds = 0; // between its runs while there is a subject; 0 for none
    bool live = false;      // the detectors then run beside the stream, which does not wait
    std::function<void(const char *cause)>
        onFailure; // of a detector, whose run then counts for nothing

    // This frame's region of interest, in frame pixels.
    Box region;
    bool regionIsFace = false;
};

/// Looks for a subject, and asks the model about one that is being followed.
class Scout {
public:
    struct Finding {
        std::optional<Sketch> sketch;
        BytePlane opinion;
    };

    /// Takes every scene, which is the frame reduced by `factor`. `wanted` asks for a subject.
    Finding look(const Scouting &how, const BytePicture &scene, int factor, float seconds,
                 bool wanted);

    /// The next scene does not follow the last. Does not wait for a detector that is running.
    void interrupt();

private:
    struct Sighting {
        Box face;
        BytePlane opinion;
        BytePicture scene;
    };

    Finding detect(const Scouting &how, const BytePicture &scene, bool wanted);

    MotionFinder motion_;
    std::future<Sighting> running_;
    bool stale_ = false; // what is running is of no more use
    float sinceRun_ = INFINITY;
};

} // namespace mrf
