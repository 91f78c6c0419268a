// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <map>
#include <string>

#include "image/plane.h"

namespace mrf {

/// The coefficient of each named term.
using Weights = std::map<std::string, float, std::less<>>;

/// The coefficients that the program in tests/bench/fit found.
const Weights &fittedWeights();

/// Sees each term before it is weighed; for fitting and for drawing.
using TermObserver = std::function<void(std::string_view name, const Field &term)>;

/// A weighted sum of terms: per pixel, the log odds of subject against background.
class Evidence {
public:
    Evidence(Size size, const Weights &weights, const TermObserver &observer);

    /// A term with no coefficient counts for nothing.
    void add(std::string_view name, const Field &term);

    const Field &logOdds() const { return logOdds_; }

private:
    const Weights &weights_;
    const TermObserver &observer_;
    Field logOdds_;
};

} // namespace mrf
