// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "cut/spool.h"
#include "image/downscale.h"
#include "image/thumbnail.h"

namespace mrf::tools::cut {

/// Frames' numbers. Both ends are included.
struct Span {
    int first = 0;
    int last = -1;

    int count() const { return last - first + 1; }
    bool contains(int frame) const { return frame >= first && frame <= last; }
    bool operator==(const Span &) const = default;
};

/// Small copies of consecutive frames, on disk. Unlike most videos, they can be read in any order.
class Proxy {
public:
    /// `detailed` keeps twice the tracker's resolution, for the object model or the eye.
    Proxy(const std::filesystem::path &folder, Size frame, int workingPixels, bool detailed);

    /// `seconds` is the frame's time.
    void add(int number, const FrameView &frame, double seconds);

    Span span() const { return {first_, first_ + static_cast<int>(frames_.size()) - 1}; }
    Size frameSize() const { return frameSize_; }
    Size size() const { return size_; }
    // Of the tracker that reads these copies.
    int factor() const { return workingFactor(size_, workingPixels_); }
    Size workingSize() const { return Roi::covering(size_, static_cast<float>(factor())).size; }

    /// In the working colour space.
    Image3U8 image(int number) const;
    double seconds(int number) const { return frames_[number - first_].seconds; }
    /// The mean time from one frame to the next.
    double period() const
    {
        return (frames_.back().seconds - frames_.front().seconds) / std::max(span().count() - 1, 1);
    }
    bool startsShot(int number) const { return frames_[number - first_].startsShot; }
    /// The frames of the shot that this one is in.
    Span shotOf(int number) const;

    /// A matte of a copy, which may be empty, at the working size and from 0 to 1.
    PlaneF coverageOf(const PlaneU8 &alpha) const;

    /// From the frame's pixels to the copies'.
    Point scaled(Point point) const;
    Box scaled(const Box &box) const;

private:
    struct Entry {
        std::array<Spool::Entry, 3> planes;
        double seconds;
        bool startsShot;
    };

    Spool spool_;
    Size frameSize_;
    Size size_;
    int workingPixels_;
    int first_ = 0;
    std::vector<Entry> frames_;
    std::optional<Thumbnail> last_;
};

} // namespace mrf::tools::cut
