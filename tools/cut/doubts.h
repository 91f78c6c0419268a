// SPDX-License-Identifier: MIT

#pragma once

#include <string>

#include "cut/proxy.h"

namespace mrf::tools::cut {

/// The stretches of low confidence, in order, and at most the worst ten. `confidences` are those
/// of the frames of `span`.
std::vector<Span> doubtfulStretches(Span span, const std::vector<float> &confidences);

/// For the user, in lines.
std::string describeDoubts(Span span, const std::vector<float> &confidences, const Proxy &proxy);

} // namespace mrf::tools::cut
