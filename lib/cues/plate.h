// SPDX-License-Identifier: MIT

#pragma once

#include "cues/recolour.h"
#include "image/plane.h"

namespace mrf {

/// What a fixed camera sees when nobody is there, at the scene's resolution.
class Plate {
public:
    /// The plate under a viewport, compared with the present picture.
    struct View {
        Picture colours;
        Field trust;    // 0 to 1
        Field mismatch; // in units of the difference that noise explains
    };

    /// Starts afresh, from wherever `subject` is zero.
    void reset(const BytePicture &scene, const Field &subject);

    /// Follows changes of exposure and white balance, and small moves of the camera.
    void align(const BytePicture &scene, float seconds, BytePicture &lastScene);

    /// Undoes the changes of light that were followed.
    Picture inFirstLight(const Picture &picture) const;

    /// False while the camera moves too much for the plate to be of use.
    bool usable() const { return fit_ > 0; }

    View compare(const Picture &picture, const Viewport &view) const;

    /// The band of rows that is next to learn. A band a frame keeps the cost low and even.
    Viewport nextBand() const;

    /// Learns the next band where `clear` is 1. `ceiling` caps the confidence that a pixel gains.
    void learn(const Picture &band, const Field &clear, const Field &ceiling, float seconds);

private:
    Field mismatchOf(const Picture &picture, const Picture &plate, float step) const;
    void shift(Point by);

    Picture colours_;
    Field confidence_;   // 0 unknown, 1 seen steadily for long
    float noise_ = 0;    // the typical colour distance of an unchanged pixel
    float fit_ = 0;      // how well the plate explains the scene, 0 to 1
    float unfitFor_ = 0; // seconds
    int band_ = 0;
    ColourMatrix toFirstLight_ = kSameColours;
};

} // namespace mrf
