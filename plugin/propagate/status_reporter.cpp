// SPDX-License-Identifier: MIT

#include "propagate/status_reporter.h"

#include <array>

namespace mrf {
namespace {

// How long a linked mask_sink may deliver nothing before the missing seed is reported.
constexpr GstClockTime kNoSeedTimeout = 3 * GST_SECOND;

/**
 * GstMrfState:
 * @unseeded: no subject has been marked
 * @tracking: the subject is in view
 * @lost: the subject is being searched for
 *
 * The states of tracking.
 *
 * Since: 0.1
 */
constexpr std::array kStates{
    choice(TrackingState::Unseeded, "unseeded", "No subject has been marked"),
    choice(TrackingState::Tracking, "tracking", "The subject is in view"),
    choice(TrackingState::Lost, "lost", "The subject is being searched for"), GEnumValue{}};

/**
 * GstMrfPresence:
 * @unknown: no detector is running
 * @searching: the detector is still looking
 * @absent: the detector has looked, and nobody is there
 * @present: a subject is in view
 *
 * What the detector of #GstMrfPropagate:auto-seed knows of the scene.
 *
 * Since: 0.1
 */
constexpr std::array kPresences{
    choice(Presence::Unknown, "unknown", "No detector is running"),
    choice(Presence::Searching, "searching", "The detector is still looking"),
    choice(Presence::Absent, "absent", "The detector has looked, and nobody is there"),
    choice(Presence::Present, "present", "A subject is in view"), GEnumValue{}};

const char *nameOf(TrackingState state)
{
    return kStates[static_cast<size_t>(state)].value_nick;
}

const char *describe(LostReason lostReason)
{
    switch (lostReason) {
    case LostReason::EmptySeed:
        return "the seed marks nothing";
    case LostReason::Interrupted:
        return "the stream jumped, or the element was switched off";
    case LostReason::SceneChange:
        return "the image changed abruptly where the subject was, as at a shot change";
    case LostReason::AppearanceMismatch:
        return "the matte no longer has the subject's colours";
    case LostReason::AreaGrowth:
        return "the matte grew far beyond the subject's usual size";
    case LostReason::EmptyMask:
        break;
    }
    return "the matte is empty: the subject is out of view or occluded";
}

} // namespace

GType stateType()
{
    static const GType kType = registerEnum("GstMrfState", kStates.data());
    return kType;
}

GType presenceType()
{
    static const GType kType = registerEnum("GstMrfPresence", kPresences.data());
    return kType;
}

void StatusReporter::reportSeed(const SeedInput &seed, const GstVideoInfo &video)
{
    if (seed.reset)
        GST_INFO_OBJECT(element_, "resetting the subject, as requested");
    if (!seed.mask.empty()) {
        GST_INFO_OBJECT(element_, "using the %dx%d mask %s", seed.mask.width(), seed.mask.height(),
                        seed.maskOrigin.c_str());
        checkMask(seed, video);
    }
    if (const Box &box = seed.box; !box.empty())
        GST_INFO_OBJECT(element_, "using the box %d,%d,%d,%d", box.left, box.top, box.width(),
                        box.height());
    if (!seed.guide.empty())
        GST_DEBUG_OBJECT(element_, "using a guide");
    if (seed.hasStrokes())
        GST_DEBUG_OBJECT(element_, "using strokes");
    // A stream of strokes would repeat its warning on every frame.
    if (!seed.time)
        checkBoxAndStrokes(seed, video);
}

void StatusReporter::checkMask(const SeedInput &seed, const GstVideoInfo &video)
{
    const MaskFault fault = findFault(seed.mask, {video.width, video.height},
                                      static_cast<double>(video.par_n) / video.par_d);
    const bool fromStream = seed.time.has_value();
    if (fault == std::exchange(lastFault_, fault) && fromStream)
        return;
    const char *origin = seed.maskOrigin.c_str();
    if (fault == MaskFault::Empty)
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("The mask %s is empty: it marks no subject.", origin),
                            ("Paint the subject white on black, or opaque on transparent."));
    else if (fault == MaskFault::Full)
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("The mask %s is full: it marks the whole frame as subject.", origin),
                            ("Make the background black or transparent."));
    else if (fault == MaskFault::NearlyFull)
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("The mask %s marks nearly the whole frame as subject. Make all of "
                             "the background black, or all of it transparent.",
                             origin),
                            (nullptr));
    else if (fault == MaskFault::Inverted)
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("The mask %s looks inverted: it marks the frame's borders as subject. "
                             "The subject must be white, or opaque.",
                             origin),
                            (nullptr));
    else if (fault == MaskFault::OtherShape)
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("The mask %s is %dx%d, a different aspect ratio from the "
                             "video's %dx%d. It is stretched to fit.",
                             origin, seed.mask.width(), seed.mask.height(), video.width,
                             video.height),
                            (nullptr));
}

void StatusReporter::checkBoxAndStrokes(const SeedInput &seed, const GstVideoInfo &video)
{
    const Size frame{video.width, video.height};
    const Box &box = seed.box;
    if (!box.empty() && box.within(Box::of(frame)).empty())
        GST_ELEMENT_WARNING(element_, RESOURCE, SETTINGS,
                            ("The box %d,%d,%d,%d lies outside the %dx%d video, and is ignored.",
                             box.left, box.top, box.width(), box.height(), frame.width,
                             frame.height),
                            (nullptr));
    const auto isOutside = [&](const Stroke &stroke) {
        const auto [x, y] = stroke.from;
        return stroke.isPoint &&
               (x < 0 || y < 0 || x >= float(frame.width) || y >= float(frame.height));
    };
    if (const auto point = std::ranges::find_if(seed.strokes, isOutside);
        point != seed.strokes.end())
        GST_ELEMENT_WARNING(element_, RESOURCE, SETTINGS,
                            ("The point %g,%g lies outside the %dx%d video.", point->from.x,
                             point->from.y, frame.width, frame.height),
                            (nullptr));
    const Size painted = seed.strokeMask.size();
    if (!seed.strokeMask.empty() &&
        !fitsFrame(painted, frame, static_cast<double>(video.par_n) / video.par_d))
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("The strokes are %dx%d, a different aspect ratio from the "
                             "video's %dx%d. They are stretched to fit.",
                             painted.width, painted.height, frame.width, frame.height),
                            (nullptr));
}

void StatusReporter::reportLeftOut(const SeedInput &seed, const std::vector<int> &labels,
                                   int maxSubjects)
{
    const bool repeats = std::exchange(lastLeftOut_, labels) == labels && seed.time;
    if (labels.empty() || repeats)
        return;
    std::string list;
    for (const int label : labels)
        list += (list.empty() ? "" : ", ") + std::to_string(label);
    GST_ELEMENT_WARNING(
        element_, RESOURCE, SETTINGS,
        ("The mask %s has more labels than max-subjects=%d, so these are left out: %s.",
         seed.maskOrigin.c_str(), maxSubjects, list.c_str()),
        ("A label is a palette index or a grey level."));
}

void StatusReporter::reportBadSubject(int number, int maxSubjects)
{
    if (std::exchange(lastBadSubject_, number) != number)
        GST_ELEMENT_WARNING(element_, RESOURCE, SETTINGS,
                            ("Subject %d is named, but max-subjects is %d. Its seeds are ignored, "
                             "and its pad stays empty.",
                             number, maxSubjects),
                            (nullptr));
}

void StatusReporter::reportFrame(const Matte &matte, std::span<const Matte *const> subjects,
                                 const FrameTime &time, bool maskMayCome)
{
    failing_ = false;
    confidence_ = std::clamp(matte.confidence, 0.0F, 1.0F);
    GST_LOG_OBJECT(element_, "%s at %" GST_TIME_FORMAT ", confidence %.2f, box %d,%d,%d,%d",
                   nameOf(matte.state), GST_TIME_ARGS(time.timestamp), matte.confidence,
                   matte.box.left, matte.box.top, matte.box.width(), matte.box.height());
    const bool changed = state_.exchange(matte.state) != matte.state;
    static const Matte kNone;
    for (size_t i = 0; i < subjectStates_.size(); ++i) {
        const Matte &own = i < subjects.size() ? *subjects[i] : kNone;
        if (std::exchange(subjectStates_[i], own.state) != own.state)
            postStateChange(own, static_cast<int>(i + 1), time);
    }
    if (changed)
        g_object_notify(G_OBJECT(element_), "state");

    if (matte.state != TrackingState::Unseeded)
        mayWarnOfNoSeed_ = false;
    unseededFor_ += time.duration;
    if (mayWarnOfNoSeed_ && (!maskMayCome || unseededFor_ > kNoSeedTimeout)) {
        mayWarnOfNoSeed_ = false;
        GST_ELEMENT_WARNING(
            element_, RESOURCE, SETTINGS,
            ("No subject is marked, so the output is the fallback. To seed it, set "
             "mask-location, box or auto-seed, send a mask to the mask_sink pad or emit set-mask."),
            (nullptr));
    }
}

void StatusReporter::reportDisabled(std::span<const Matte *const> subjects, const FrameTime &time)
{
    static const Matte kUnseeded;
    static const Matte kLost{{}, TrackingState::Lost, 0, {}, LostReason::Interrupted};
    std::vector<const Matte *> shown;
    for (const Matte *subject : subjects)
        shown.push_back(subject->state == TrackingState::Unseeded ? &kUnseeded : &kLost);
    const bool mayWarn = std::exchange(mayWarnOfNoSeed_, false);
    reportFrame(std::ranges::count(shown, &kLost) > 0 ? kLost : kUnseeded, shown, time, false);
    mayWarnOfNoSeed_ = mayWarn;
    reportPresence(Presence::Unknown, time);
}

void StatusReporter::reportPlateDropped()
{
    GST_ELEMENT_WARNING(element_, STREAM, FAILED,
                        ("The clean plate does not fit the video, and is dropped."),
                        ("The camera has moved, or the scene has changed. Capture a new plate."));
}

void StatusReporter::postStateChange(const Matte &matte, int subject, const FrameTime &time)
{
    if (matte.state == TrackingState::Lost)
        GST_INFO_OBJECT(element_, "subject %d lost at %" GST_TIME_FORMAT ": %s", subject,
                        GST_TIME_ARGS(time.timestamp), describe(matte.lostReason));
    else
        GST_INFO_OBJECT(element_, "subject %d %s at %" GST_TIME_FORMAT, subject,
                        nameOf(matte.state), GST_TIME_ARGS(time.timestamp));
    GstStructure *fields = gst_structure_new(
        "mrfpropagate", "state", G_TYPE_STRING, nameOf(matte.state), "confidence", G_TYPE_DOUBLE,
        std::clamp<double>(matte.confidence, 0, 1), "timestamp", G_TYPE_UINT64, time.timestamp,
        "stream-time", G_TYPE_UINT64, time.stream, "running-time", G_TYPE_UINT64, time.running,
        "subject", G_TYPE_INT, subject, nullptr);
    gst_element_post_message(element_, gst_message_new_element(GST_OBJECT(element_), fields));
}

void StatusReporter::reportPresence(Presence presence, const FrameTime &time)
{
    if (presence_.exchange(presence) == presence)
        return;
    const char *name = kPresences[static_cast<size_t>(presence)].value_nick;
    GST_INFO_OBJECT(element_, "presence %s at %" GST_TIME_FORMAT, name,
                    GST_TIME_ARGS(time.timestamp));
    GstStructure *fields =
        gst_structure_new("mrfpropagate-presence", "presence", G_TYPE_STRING, name, "timestamp",
                          G_TYPE_UINT64, time.timestamp, "stream-time", G_TYPE_UINT64, time.stream,
                          "running-time", G_TYPE_UINT64, time.running, nullptr);
    gst_element_post_message(element_, gst_message_new_element(GST_OBJECT(element_), fields));
    g_object_notify(G_OBJECT(element_), "presence");
}

void StatusReporter::reportFailure(const char *cause)
{
    if (!std::exchange(failing_, true))
        GST_ELEMENT_WARNING(
            element_, STREAM, FAILED,
            ("A frame could not be processed and is replaced by the fallback: %s.", cause),
            (nullptr));
}

void StatusReporter::reportDetectorFailure(const char *cause)
{
    if (!std::exchange(detectorFailed_, true))
        GST_ELEMENT_WARNING(element_, LIBRARY, FAILED,
                            ("The detector failed, and tracking continues without it: %s.", cause),
                            ("It is started again, after a pause that doubles with each failure."));
}

void StatusReporter::reportObjectModelFailure(const char *cause)
{
    if (!std::exchange(objectModelFailed_, true))
        GST_ELEMENT_WARNING(
            element_, LIBRARY, FAILED,
            ("The object model failed, and tracking continues without it: %s.", cause),
            ("It is started again, after a pause that doubles with each failure."));
}

void StatusReporter::reportModelFault(bool marksEverything)
{
    GST_ELEMENT_WARNING(
        element_, RESOURCE, SETTINGS,
        ("The model marks %s. Check that model-input scales the colours as the model expects.",
         marksEverything ? "everything, so its output is ignored" : "nothing so far"),
        (nullptr));
}

void StatusReporter::reset()
{
    confidence_ = 0;
    subjectStates_ = {};
    lastLeftOut_.clear();
    lastBadSubject_ = 0;
    lastFault_ = MaskFault::None;
    unseededFor_ = 0;
    mayWarnOfNoSeed_ = true;
    failing_ = detectorFailed_ = objectModelFailed_ = false;
    if (state_.exchange(TrackingState::Unseeded) != TrackingState::Unseeded)
        g_object_notify(G_OBJECT(element_), "state");
    if (presence_.exchange(Presence::Unknown) != Presence::Unknown)
        g_object_notify(G_OBJECT(element_), "presence");
}

} // namespace mrf
