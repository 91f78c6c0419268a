// SPDX-License-Identifier: MIT

#pragma once

#include "plate/plate_fit.h"

namespace mrf {

/// The clean plate (background model) of a fixed camera, at working resolution: a selective running
/// average with a confidence per pixel. It is stored under the first frame's lighting, so that
/// changes of lighting do not alter it.
class BackgroundModel {
public:
    /// The plate within a ROI. It is empty unless the plate is usable.
    struct Patch {
        Image3F colours; // under the current lighting
        PlaneF weight;   // 0 to 1

        bool empty() const { return weight.empty(); }
    };

    /// A patch compared with the current image (background subtraction).
    struct View : Patch {
        PlaneF mismatch;   // in units of the difference that noise explains
        PlaneF foreground; // `weight` where the image clearly differs from the plate, else 0
    };

    /// Resets the confidence under `subject`. An unusable plate is replaced by `working`.
    void init(const Image3U8 &working, const PlaneF &subject);

    /// Takes a picture of the empty scene under the current lighting. `known` is 1 where it holds.
    void replace(const Image3F &colours, const PlaneF &known);

    /// Compensates for changes of exposure and white balance, and for small camera motion.
    void align(const Image3U8 &working, const Occupancy &foreground, float seconds);

    /// The colour transform from the initial lighting to the current one.
    const ColourMatrix &light() const { return light_; }

    /// False while the camera moves too much for the plate to be of use.
    bool usable() const { return fit_ > 0; }

    Patch under(const Roi &view) const;

    /// `step` is the ROI's step.
    View compare(Patch patch, const Image3F &image, float step) const;

    /// The next band of rows, of about `pixels`. One band per frame keeps the cost low and even.
    Roi nextBand(int pixels) const;

    /// Updates that band where `clear` is 1. `ceiling` caps the confidence that a pixel gains.
    void update(const Image3F &band, const PlaneF &clear, const PlaneF &ceiling, float seconds);

private:
    void shift(Point by);

    Image3U8 colours_;
    PlaneU8 confidence_; // 0 for unknown, up to 255 for stable over a long time
    ColourMatrix light_ = kIdentityColourMatrix;
    float noise_ = 0;           // the typical colour distance of an unchanged pixel
    float fit_ = 0;             // how well the plate fits the frame, 0 to 1
    float unusableSeconds_ = 0; // since the plate was last usable
    int nextRow_ = 0;
    unsigned passes_ = 0; // completed passes over all bands
};

} // namespace mrf
