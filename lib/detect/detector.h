// SPDX-License-Identifier: MIT

#pragma once

#include <stop_token>
#include <vector>

#include "image/plane.h"

// Images, boxes and maps here are at the working resolution. A map is a probability, from 0 to 255.

namespace mrf {

/// An upstream detector's box.
struct Detection {
    Box box;
    bool isFace = false;
};

struct DetectionRequest {
    /// A subject that is to be segmented again.
    struct Followed {
        size_t subject;
        Box box;
        bool seekFace = false;
    };

    Image3U8 image;
    PlaneF known{}; // 1 under the subjects in view; empty if there are none
    int knownCount = 0;
    std::vector<Followed> followed{};
    int wanted = 0;       // how many more subjects to search for
    bool several = false; // people side by side are to be told apart
    std::vector<Detection> upstream{};
};

/// Something that could become a subject.
struct Candidate {
    enum class Kind { Box, Face, Mover, Region, Person };

    static constexpr float kConvincing = 0.5F;

    bool isConvincing() const { return likeness >= kConvincing; }

    Kind kind;
    Box box;
    PlaneU8 map{};      // for all but a box and a face
    float likeness = 1; // how surely this one picture shows what is wanted, from 0 to 1
};

struct DetectionResult {
    struct Followed {
        size_t subject;
        PlaneU8 map;
        bool isCaller = false; // it has a face, and rests on the frame's lower edge
    };

    /// A sign that a model's input is scaled wrongly. Each is given once.
    enum class Fault { None, MarksNothing, MarksEverything };

    std::vector<Candidate>
        candidates{}; // best first; none after a search means that nobody is there
    std::vector<Followed> followed{};
    PlaneU8 map{}; // of the whole frame, for all subjects
    Fault fault = Fault::None;
};

/// A way to find subjects. One thread at a time calls it.
class Detector {
public:
    /// What it gives for subjects that are being tracked.
    enum class Guidance { None, WholeFrame, EachSubject };

    struct Traits {
        /// Between searches. With 0 it takes each frame as it is stored, on the streaming thread.
        float searchSeconds = 0;
        Guidance guidance = Guidance::None;
        bool seeksPeople = false; // it can mistake a thing for one, so its candidates need evidence
    };

    virtual ~Detector() = default;

    virtual Traits traits() const = 0;

    /// Throws if it fails, so that a failure is never taken for an empty scene. It may be called
    /// again after that. A long wait ends, by an exception, soon after `stop` is requested.
    virtual DetectionResult detect(const DetectionRequest &request,
                                   const std::stop_token &stop) = 0;

    /// The next request does not follow the last.
    virtual void interrupt() {}
};

} // namespace mrf
