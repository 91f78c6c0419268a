// SPDX-License-Identifier: MIT

#pragma once

#include "background/plate_fit.h"

namespace mrf {

/// What a fixed camera sees when nobody is there, at the scene's resolution. It is kept in the
/// light of its first frame, so that changes of light leave no trace in it.
class BackgroundModel {
public:
    /// The plate under a viewport. It is empty unless the plate is usable.
    struct Patch {
        Image3F colours; // in the present light
        PlaneF weight;   // 0 to 1

        bool empty() const { return weight.empty(); }
    };

    /// A patch compared with the present picture.
    struct View : Patch {
        PlaneF mismatch;   // in units of the difference that noise explains
        PlaneF foreground; // the trust where something clearly stands before the plate, else 0
    };

    /// Forgets whatever lies under `subject`. A plate that does not fit is taken from the scene.
    void init(const Image3U8 &working, const PlaneF &subject);

    /// Follows changes of exposure and white balance, and small moves of the camera.
    void align(const Image3U8 &working, const Occupancy &foreground, float seconds);

    /// Takes note of a change of light that was measured some other way.
    void applyGainChange(const ColourMatrix &change) { light_ = compose(change, light_); }

    /// The map from the first light to the present one.
    const ColourMatrix &light() const { return light_; }

    /// False while the camera moves too much for the plate to be of use.
    bool usable() const { return fit_ > 0; }

    Patch under(const Roi &view) const;

    /// `step` is that of the viewport.
    View compare(Patch patch, const Image3F &picture, float step) const;

    /// The band of rows, of about so many pixels, that is next to learn. A band a frame keeps the
    /// cost low and even.
    Roi nextBand(int pixels) const;

    /// Learns that band where `clear` is 1. `ceiling` caps the confidence that a pixel gains.
    void update(const Image3F &band, const PlaneF &clear, const PlaneF &ceiling, float seconds);

private:
    float toleranceAt(float step) const;
    void shift(Point by);

    Image3U8 colours_;
    PlaneU8 confidence_; // from unknown to seen steadily for long
    ColourMatrix light_ = kIdentityColourMatrix;
    float noise_ = 0;        // the typical colour distance of an unchanged pixel
    float fit_ = 0;          // how well the plate explains the scene, 0 to 1
    float unfitSeconds_ = 0; // since it last did
    int nextRow_ = 0;
    unsigned looks_ = 0; // at every band
};

} // namespace mrf
