// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/loss_detector.h"

namespace mrf {

/// Recognises the subject among connected components, by their colour histograms and areas.
class Reidentifier {
public:
    Reidentifier(const ColourCue &colours, const LossDetector &loss)
        : colours_(colours), loss_(loss)
    {
    }

    void init(const RoiFeatures &features, const PlaneF &labels);
    /// Counts the connected components of a frame's labels.
    void measure(const PlaneF &labels);
    void update(const RoiFeatures &features, const PlaneF &labels);

    /// Classifies a connected component that a detector found.
    Reidentification reidentify(const RoiFeatures &features, const PlaneF &blob) const;

    /// Whether the last labels had fewer connected components than the seed.
    bool incomplete() const { return components_ < seededComponents_; }
    void forgetMissing() { seededComponents_ = std::min(seededComponents_, components_); }

    /// The ROI over the whole working frame in which `find` needs its features.
    static Roi searchView(Size working);

    /// The connected component most similar to the subject, if any is similar enough. Components
    /// that overlap `tracked` are skipped, and pixels of `taken` are left out.
    std::optional<PlaneF> find(const RoiFeatures &features, const PlaneF &tracked,
                               const PlaneF &taken, LostReason reason) const;

private:
    const ColourCue &colours_;
    const LossDetector &loss_;

    int components_ = 0; // of the last labels
    int seededComponents_ = 0;
    // The histogram of each of several components, from the frame in which the smallest was
    // largest.
    std::vector<PlaneF> componentColours_;
    float smallestComponent_ = 0;
};

} // namespace mrf
