// SPDX-License-Identifier: MIT

#pragma once

#include <filesystem>
#include <map>
#include <vector>

#include "support/frame.h"

namespace mrf::bench {

/// One frame of a run.
struct AlphaFrameView {
    size_t index;
    Frame frame;
    PlaneU8 matte;
    PlaneU8 truth; // empty if there is none
    double j = 1;
};

/// A picture of a run: frames spread evenly from its first to its last and, where there is truth,
/// a last row with the worst frame of each quarter.
class ContactSheet {
public:
    explicit ContactSheet(size_t frameCount) : frameCount_(frameCount) {}

    /// Takes every frame, in order, and keeps those that it will show.
    void offer(const AlphaFrameView &shot);

    void write(const std::filesystem::path &file) const;

private:
    size_t frameCount_;
    std::vector<AlphaFrameView> spread_;
    std::map<size_t, AlphaFrameView> worst_; // by quarter
};

} // namespace mrf::bench
