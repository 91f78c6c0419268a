// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <functional>
#include <random>
#include <vector>

#include "tracker.h"

namespace mrf::test {

using Yuv = std::array<float, 3>;

constexpr Yuv kRed{90, 110, 190};
constexpr Yuv kBlue{70, 185, 115};

/// A textured ellipse.
struct Ellipse {
    Point centre;
    Point radii{26, 38};
    Yuv colour = kRed;
    bool subject = true;
};

/// What one frame shows.
struct FrameSpec {
    std::vector<Ellipse> blobs; // from back to front
    Point camera = {};
    int background = 0; // selects a texture
    float gain = 1;
    float warmth = 0;                       // a shift of white balance, in levels of chroma
    std::function<float(Point)> shade = {}; // the fraction of the light that reaches the background
    std::function<float(Point)> lamp = {};  // the same for the whole scene
};

FrameView frameOf(const Image3U8 &image);

/// Renders frames with their ground truth, and runs a tracker on them.
class SyntheticScene {
public:
    static constexpr float kPeriod = 1.0F / 30;

    explicit SyntheticScene(Size size = {240, 136}, float noise = 2) : size_(size), noise_(noise) {}

    void setSpeed(Speed speed) { tracker_.configure({.speed = speed, .classic = {}}); }

    /// Seeds with the ground truth, moved by `error`.
    void seed(const FrameSpec &spec, Point error = {});

    /// Tracks one frame, and returns its IoU with the ground truth.
    float run(const FrameSpec &spec, float seconds = kPeriod);

    /// Tracks `count` frames, and returns the lowest IoU.
    float run(int count, const std::function<FrameSpec(float frame)> &script,
              float seconds = kPeriod);

    /// Makes the frame and its ground truth, without running the tracker.
    void render(const FrameSpec &spec);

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
