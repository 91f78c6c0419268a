// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "arguments.h"
#include "base/geometry.h"

namespace mrf::tools::camera {

enum class Quality { Fast, Balanced, Best };

/// What goes behind the people: `image` if there is one, or else `colour`, or else the blur.
struct Background {
    double blur = 0.5;
    std::optional<unsigned> colour;
    std::string image;
    std::optional<bool> contains; // for these two, nothing leaves it to the picture
    std::optional<double> soften;

    bool operator==(const Background &) const = default;
};

/// The camera and the mode that are wanted.
struct CameraChoice {
    std::string device; // empty for any
    std::optional<Size> size;
    std::optional<int> fps;

    bool operator==(const CameraChoice &) const = default;
};

/// An empty string is an option that was not given.
struct Options {
    /// Throws Failure for a wrong value.
    explicit Options(const Values &values);

    Background background;
    bool off;
    int people = 1;
    bool follow;
    Quality quality = Quality::Balanced;
    CameraChoice camera;
    std::string input;
    bool window;
    bool mirror;
    bool pipewire;
    std::string loopback;
    std::string output;
    bool sound;
};

} // namespace mrf::tools::camera
