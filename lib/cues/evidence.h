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
    /// Starts from `logOdds`.
    Evidence(const Viewport &view, Field logOdds, const Weighing &weighing);

    /// A term with no coefficient counts for nothing.
    void add(std::string_view name, const Field &term);
    void add(std::string_view name, float everywhere);
    /// Adds a term that counts only as far as `where` says.
    void add(std::string_view name, const Field &term, const Field &where);

    /// Lets `count` witnesses add their terms, at the same time if there are threads for it.
    void hear(int count, const std::function<void(int, Evidence &)> &witness);

    Field logOdds() &&;

private:
    Evidence(Size size, const Weighing &weighing) : weighing_(weighing), size_(size) {}

    float weightOf(std::string_view name) const;

    const Weighing &weighing_;
    Size size_;
    Field logOdds_; // empty until a witness has added a field
    float bias_ = 0;
};

} // namespace mrf
