// SPDX-License-Identifier: MIT

#pragma once

#include "cut/destination.h"
#include "cut/options.h"
#include "cut/source.h"

namespace mrf::tools::cut {

/// Encodes the output. Its methods throw Failure or Cancelled.
class Writer {
public:
    virtual ~Writer() = default;

    /// `buffer` has the format of `outputInfoFor`, and is made from `frame`.
    virtual void write(Owned<GstBuffer> buffer, const Frame &frame) = 0;
    virtual void finish() = 0;
};

/// The running times of the source that a video keeps.
struct Trim {
    GstClockTime start = 0;
    GstClockTime stop = GST_CLOCK_TIME_NONE;

    bool isWhole() const { return start == 0 && !GST_CLOCK_TIME_IS_VALID(stop); }
};

/// Throws Failure if something is not installed that `videoWriter` would need.
void checkEncoders(const Source &source, const GstVideoInfo &info, Container container);

std::unique_ptr<Writer> videoWriter(const Source &source, const GstVideoInfo &info,
                                    Container container, Trim trim, const Destination &destination);
std::unique_ptr<Writer> pictureWriter(const Source &source, const GstVideoInfo &info,
                                      const Destination &destination);

} // namespace mrf::tools::cut
