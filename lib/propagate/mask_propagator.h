// SPDX-License-Identifier: MIT

#pragma once

#include <bitset>
#include <optional>

#include "mrf/segmentation.h"
#include "plate/given_plate.h"
#include "propagate/settings.h"

namespace mrf {

/// The classification of a candidate that was detected after the subject was lost.
enum class ReidResult { Subject, Distractor, Background };

struct Reidentification {
    ReidResult result = ReidResult::Subject;
    float similarity = 1; // of the colours, 0 to 1
};

/// The part of a mask of the whole working frame that a garbage matte leaves.
inline PlaneF withoutGarbage(const PlaneF &mask, const PlaneF *garbage)
{
    return garbage && garbage->size() == mask.size() ? mask * (1.0F - *garbage) : mask;
}

/// Only the person model's mistakes are known.
enum class GuideSource { PersonModel, Other };

using SubjectSet = std::bitset<kMaxSubjects>;

/// A method of video object segmentation, at the working resolution. Subjects are counted from 0.
/// Each frame first takes some of them through propagate, addUnaries, solve and update, in that
/// order, and may then initialize or correct any.
class MaskPropagator {
public:
    virtual ~MaskPropagator() = default;

    /// Applies from the next step on, and keeps the subjects.
    virtual void configure(const PresetParams & /*preset*/) {}

    /// From the next step on, no subject has the pixels where this is 1. It may be null.
    virtual void setGarbage(std::shared_ptr<const PlaneF> garbage) = 0;

    /// Takes the empty scene behind the frame that was just solved or initialized.
    virtual void setPlate(const AlignedPlate & /*plate*/) {}

    /// Starts from an exact mask of 0 and 1, which may be empty or full. The frame's size may
    /// change only here, after every subject has been interrupted.
    virtual void init(size_t subject, const Image3U8 &working, const PlaneF &mask) = 0;

    /// The same for a mask that was estimated from a box, strokes or a detection.
    virtual void initFromEstimate(size_t subject, const Image3U8 &working, const PlaneF &mask)
    {
        init(subject, working, mask);
    }

    /// Replaces the labels of the frame that was just solved or initialized, and keeps the models.
    /// `strokes` is 1 and -1 where the user has marked foreground and background.
    virtual void correct(size_t subject, const Image3U8 &working, const PlaneF &mask,
                         const PlaneF & /*strokes*/)
    {
        init(subject, working, mask);
    }

    /// Takes a probability map for the frame that was just solved. Returns false if the method
    /// cannot use one.
    virtual bool guide(size_t /*subject*/, const PlaneF & /*probability*/, GuideSource /*source*/)
    {
        return false;
    }

    /// Takes logits of the whole working frame, to add to the energy of the next frame. They may
    /// also bring back a lost subject.
    virtual void addEvidence(size_t /*subject*/, PlaneF && /*logits*/) {}
    virtual bool takesEvidence() const { return false; }

    /// Compares a candidate in the last frame with the stored appearance of a subject. Returns
    /// nothing if there is none.
    virtual std::optional<Reidentification> reidentify(size_t /*subject*/,
                                                       const Segmentation & /*candidate*/) const
    {
        return std::nullopt;
    }

    /// Propagates these subjects' energies and residual graphs to a frame that is `seconds` later.
    virtual void propagate(SubjectSet subjects, const Image3U8 &working, float seconds) = 0;
    /// Adds the current frame's unary terms to the energies.
    virtual void addUnaries() {}
    /// Finds each subject's labels of least energy by a minimum cut.
    virtual void solve() = 0;
    /// Updates the foreground and background models.
    virtual void update() {}

    /// Called when the next frame does not follow the last, as after a seek.
    virtual void interrupt(size_t /*subject*/) {}

    /// The same, when what has been learned since the seed may be wrong, as in a dissolve.
    virtual void returnToSeed(size_t subject) { interrupt(subject); }

    /// Discards all that is known of a subject.
    virtual void forget(size_t subject) = 0;

    /// The result of the last `init`, `correct` or `solve`.
    virtual const Segmentation &segmentation(size_t subject) const = 0;
};

} // namespace mrf
