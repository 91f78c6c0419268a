// SPDX-License-Identifier: MIT

#pragma once

#include <functional>

#include "support/frame.h"

namespace mrf::bench {

/// A method that gives each frame of one stream a matte. The element is run through this too.
class Baseline {
public:
    virtual ~Baseline() = default;

    /// All the work that counts as its cost.
    virtual void process(const Frame &frame) = 0;
    /// Of the last frame.
    virtual PlaneU8 matte() const = 0;
};

/// Elements, in gst-launch's syntax, whose output has alpha. Each of `streams` pipelines gets every
/// frame, all at the same time.
std::unique_ptr<Baseline> elementBaseline(const std::string &launch, int streams = 1);

/// An ONNX model as call software runs it: on every frame, smoothed in time, and fitted to the
/// edges by a guided filter.
std::unique_ptr<Baseline> modelBaseline(const std::string &path);

} // namespace mrf::bench
