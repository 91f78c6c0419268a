// SPDX-License-Identifier: MIT

#pragma once

#include "cut/fusion.h"
#include "cut/models.h"
#include "propagate/input_converter.h"

namespace mrf::tools::cut {

/// Makes each output frame, in order.
class Painter {
public:
    virtual ~Painter() = default;

    /// `in` is readable, and comes `seconds` after the last. `converter` is from it to `out`.
    virtual void paint(int frame, float seconds, const MappedFrame &in, InputConverter &converter,
                       const MappedFrame &out) = 0;
};

/// The arguments must outlive these.
std::unique_ptr<Painter> cutOutPainter(const Options &options, const std::vector<Fusion> &subjects,
                                       const Models &models, double pixelAspect);
std::unique_ptr<Painter> redactionPainter(Redaction how, const std::vector<Fusion> &subjects,
                                          const Proxy &proxy, Span span);

} // namespace mrf::tools::cut
