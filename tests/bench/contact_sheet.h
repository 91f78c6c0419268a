// SPDX-License-Identifier: MIT

#pragma once

#include <filesystem>
#include <map>
#include <vector>

#include <opencv2/core.hpp>

#include "support/frame.h"

namespace mrf::bench {

/// One frame of a run.
struct ScoredFrame {
    size_t index;
    Frame frame;
    PlaneU8 matte;
    PlaneU8 truth; // empty if there is none
    double j = 1;
};

/// The frame as blue, green and red.
cv::Mat3b pictureOf(const Frame &frame);

/// Throws if it cannot.
void writePicture(const cv::Mat &picture, const std::filesystem::path &file);

/// An overview of a run: evenly spaced frames from the first to the last and, if there is ground
/// truth, a last row with the worst frame of each quarter.
class ContactSheet {
public:
    explicit ContactSheet(size_t frameCount) : frameCount_(frameCount) {}

    /// Takes every frame, in order, and keeps those that it will show.
    void offer(const ScoredFrame &scored);

    const std::vector<ScoredFrame> &sampled() const { return sampled_; }

    void write(const std::filesystem::path &file) const;

private:
    size_t frameCount_;
    std::vector<ScoredFrame> sampled_;
    std::map<size_t, ScoredFrame> worst_; // by quarter
};

} // namespace mrf::bench
