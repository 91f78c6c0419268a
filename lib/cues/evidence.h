// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <map>
#include <string>

#include "image/plane.h"

namespace mrf {

/// The coefficient of each term, named "cue.term".
using Weights = std::map<std::string, float, std::less<>>;

/// The coefficients that the program in tests/bench/fit found.
const Weights &fittedWeights();

/// Sees how evidence is summed; for fitting.
class TermObserver {
public:
    virtual ~TermObserver() = default;

    /// A sum starts from `logOdds`.
    virtual void begin(const Viewport &view, const Field &logOdds) = 0;
    virtual void observe(std::string_view name, const Field &term) = 0;
};

struct Weighing {
    Weights weights = fittedWeights();
    TermObserver *observer = nullptr;
};

/// A weighted sum of terms: per pixel, the log odds of subject against background.
class Evidence {
public:
    Evidence(const Viewport &view, Field logOdds, const Weighing &weighing);

    /// A term with no coefficient counts for nothing.
    void add(std::string_view name, const Field &term);
    void add(std::string_view name, float everywhere);

    const Field &logOdds() const { return logOdds_; }

private:
    float weightOf(std::string_view name) const;

    const Weighing &weighing_;
    Field logOdds_;
};

} // namespace mrf
