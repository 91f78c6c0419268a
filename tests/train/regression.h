// SPDX-License-Identifier: MIT

#pragma once

#include "examples.h"

namespace mrf::bench {

/// Logistic regression by Newton's method, from `weights`. Terms of the cue called `without`
/// are left out, and get a weight of zero, since the tracker requires a weight for every term.
Weights regress(const ExampleSet &set, Weights weights, const std::string &without = {});

/// The part of a term's name before its dot.
std::string cueOf(const std::string &term);

} // namespace mrf::bench
