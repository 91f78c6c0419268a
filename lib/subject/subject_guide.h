// SPDX-License-Identifier: MIT

#pragma once

#include "seed/guide_filter.h"
#include "seed/guide_schedule.h"
#include "subject/subject.h"

namespace mrf {

/// Gives one subject its part of each probability map, and keeps what the maps say of it.
class SubjectGuide {
public:
    /// Takes each frame's result. `area` is the subject's fraction of the frame, and `isFollowed`
    /// means that a model segments it by itself.
    void observe(const Subject &subject, const WorkingFrame &frame, float area, bool isFollowed);

    /// Whether the model should segment it again. `interval` is the usual time between runs.
    bool isDue(float interval) const;
    void requested();
    /// The subject has just been started from a map of the model.
    void startAnew();

    /// What the maps so far say of a person who was detected.
    enum class Verdict {
        Keep,
        Gone,  // what little is left, such as a shadow, is not the person
        Wrong, // it is no person, or not the one who was lost
    };

    /// `others` is the other subjects' mask, or empty. With `onePerson`, the map is of the area
    /// around a person who was detected.
    Verdict apply(Subject &subject, const WorkingFrame &frame, PlaneF probability,
                  const PlaneF &others, bool onePerson);

private:
    GuideComponentFilter filter_;
    GuideSchedule schedule_;
    float sinceRequest_ = INFINITY;
    bool isRemnant_ = false;
    bool wasPredicted_ = false;
    bool expectsPredicted_ = false; // the next frame
    float recentArea_ = 0;          // the largest, fading with time
    int misses_ = 0;                // maps in a row that have missed the subject
    float sinceMiss_ = 0;           // since the first of those
    bool returned_ = true; // the propagator has found it again, and no map has marked it since
};

} // namespace mrf
