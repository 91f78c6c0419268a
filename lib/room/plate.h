// SPDX-License-Identifier: MIT

#pragma once

#include "room/plate_fit.h"

namespace mrf {

/// What a fixed camera sees when nobody is there, at the scene's resolution. It is kept in the
/// light of its first frame, so that changes of light leave no trace in it.
class Plate {
public:
    /// The plate under a viewport. It is empty unless the plate is usable.
    struct Patch {
        Picture colours; // in the present light
        Field trust;     // 0 to 1

        bool empty() const { return trust.empty(); }
    };

    /// A patch compared with the present picture.
    struct View : Patch {
        Field mismatch; // in units of the difference that noise explains
        Field occupied; // the trust where something clearly stands before the plate, else 0
    };

    /// Forgets whatever lies under `subject`. A plate that does not fit is taken from the scene.
    void seed(const BytePicture &scene, const Field &subject);

    /// Follows changes of exposure and white balance, and small moves of the camera.
    void align(const BytePicture &scene, const Occupancy &occupied, float seconds);

    /// Takes note of a change of light that was measured some other way.
    void relight(const ColourMatrix &change) { light_ = compose(change, light_); }

    /// The map from the first light to the present one.
    const ColourMatrix &light() const { return light_; }

    /// False while the camera moves too much for the plate to be of use.
    bool usable() const { return fit_ > 0; }

    Patch under(const Viewport &view) const;

    /// `step` is that of the viewport.
    View compare(Patch patch, const Picture &picture, float step) const;

    /// The band of rows, of about so many pixels, that is next to learn. A band a frame keeps the
    /// cost low and even.
    Viewport nextBand(int pixels) const;

    /// Learns that band where `clear` is 1. `ceiling` caps the confidence that a pixel gains.
    void learn(const Picture &band, const Field &clear, const Field &ceiling, float seconds);

private:
    float toleranceAt(float step) const;
    void shift(Point by);

    BytePicture colours_;
    BytePlane confidence_; // from unknown to seen steadily for long
    ColourMatrix light_ = kSameColours;
    float noise_ = 0;        // the typical colour distance of an unchanged pixel
    float fit_ = 0;          // how well the plate explains the scene, 0 to 1
    float unfitSeconds_ = 0; // since it last did
    int nextRow_ = 0;
    unsigned looks_ = 0; // at every band
};

} // namespace mrf
