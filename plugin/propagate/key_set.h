// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/options.h"
#include "propagate/output_key.h"
#include "propagate/scene_files.h"
#include "tracker.h"

namespace mrf {

/// What a frame's outputs need besides the key of all subjects.
struct KeyRequest {
    SubjectSet separate; // the subjects that have pads of their own
    bool previews = false;
    FixedMattes mattes;
};

/// Turns the tracker's mattes into the keys of all outputs: adjusts them, fades them in, and
/// applies the fixed mattes and the fallback.
class KeySet {
public:
    /// Takes the tracker's result for the frame, or for each field in turn. The last must stay
    /// valid. `seconds` is the time since the one before.
    void set(const Tracker &tracker, const Matte &all, Size frame, PictureRows rows, float seconds,
             const Options &options, const KeyRequest &request);

    /// In place of `set`, while the element is switched off.
    void setOpaque(const KeyRequest &request);

    /// Multiplies the input's own alpha in.
    void multiply(const Component &alpha, Size frame);

    /// The key of the subject with this number, which must have been requested, or for 0 of all.
    const Component &of(int number) const { return entries_[number].key.view(); }
    const Component &labels() const { return labels_.view(); }
    /// Says which pixels are mixed with the background. Its data is null if none are to be
    /// despilled.
    Component forDespill() const { return despills_ ? despill_.view() : Component(); }
    /// The numbers to pass to `of` for an overlay.
    const std::vector<int> &tinted() const { return tinted_; }
    const FixedMattes &mattes() const { return mattes_; }

private:
    struct Entry {
        OutputKey key;
        PlaneU8 adjusted;
        float fade = 0; // from 0 while its subject is absent, to 1
        bool isSet = false;
    };

    void advanceFades(std::span<const Matte *const> mattes, float seconds, unsigned fadeIn);
    static Component adjusted(Entry &entry, const PlaneU8 &alpha, const Options &options);
    void setCombined(std::span<const Matte *const> mattes, const Matte &all, Size frame,
                     PictureRows rows, const Options &options);
    void setLabels(const Tracker &tracker, Size frame, PictureRows rows);

    std::array<Entry, kMaxSubjects + 1> entries_; // by subject number, and first that of all
    FixedMattes mattes_;
    std::vector<int> tinted_;
    PlaneU8 evened_; // the sum of subjects that have faded in unequally
    OutputKey despill_;
    bool despills_ = false;
    PlaneU8 numbers_;
    OutputKey labels_;
};

} // namespace mrf
