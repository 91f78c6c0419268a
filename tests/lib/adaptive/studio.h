// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <functional>
#include <random>
#include <vector>

#include "tracker.h"

// Synthetic shots with known alpha, and a tracker that films them.
namespace mrf::test {

using Yuv = std::array<float, 3>;

constexpr Yuv kRed{90, 110, 190};
constexpr Yuv kBlue{70, 185, 115};

/// A textured ellipse.
struct Figure {
    Point centre;
    Point radii{26, 38};
    Yuv colour = kRed;
    bool subject = true;
};

struct Shot {
    std::vector<Figure> blobs; // from back to front
    Point camera = {};
    int room = 0; // which one
    float gain = 1;
    float warmth = 0;                       // a shift of white balance, in levels of chroma
    std::function<float(Point)> shade = {}; // the share of the light that reaches the room
};

class Studio {
public:
    static constexpr float kPeriod = 1.0F / 30;

    explicit Studio(Size size = {240, 136}, float noise = 2) : size_(size), noise_(noise) {}

    void setSpeed(Speed speed) { tracker_.configure({.speed = speed, .classic = {}}); }

    /// Seeds with the true mask, moved by `error`.
    void seed(const Shot &shot, Point error = {});

    /// Returns J.
    float film(const Shot &shot, float seconds = kPeriod);

    /// Films `count` frames, and returns the least J.
    float film(int count, const std::function<Shot(float frame)> &script, float seconds = kPeriod);

    /// Makes the frame and its truth, and shows them to no tracker.
    void render(const Shot &shot);

    const Image3U8 &frame() const { return frame_; }
    const Matte &matte() const { return *matte_; }
    const PlaneU8 &truth() const { return truth_; }
    bool lost() const { return matte_->state == TrackingState::Lost; }

private:
    Size size_;
    float noise_;
    std::mt19937 random_{1};
    Image3U8 frame_;
    PlaneU8 truth_;
    SeedInput seed_;
    Tracker tracker_;
    const Matte *matte_ = nullptr;
};

} // namespace mrf::test
