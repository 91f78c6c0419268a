// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "image/plane.h"

namespace mrf {

/// The coefficient of each term, named "cue.term".
using Weights = std::map<std::string, float, std::less<>>;

/// The coefficients that the program in tests/train found.
const Weights &fittedWeights();

/// Receives each unweighted term as it is added, for training.
class TermObserver {
public:
    virtual ~TermObserver() = default;

    /// Called when a sum starts from `logits`.
    virtual void begin(const Roi &view, const PlaneF &logits) = 0;
    virtual void observe(std::string_view name, const PlaneF &term) = 0;
};

struct UnaryWeights {
    Weights weights = fittedWeights();
    TermObserver *observer = nullptr;

    /// Throws std::logic_error if a term has no weight, or a weight has no term.
    void check(const std::vector<std::string> &terms) const;
    float of(std::string_view term) const;
};

/// A weighted sum of unary terms: a logistic model of each pixel's foreground logit.
class UnaryAccumulator {
public:
    UnaryAccumulator(const Roi &view, PlaneF logits, const UnaryWeights &unaryWeights);

    /// Throws std::logic_error for a term that was not declared.
    void add(std::string_view name, const PlaneF &term);
    void add(std::string_view name, float everywhere);
    /// Adds the product of `term` and the per-pixel weight `where`.
    void add(std::string_view name, const PlaneF &term, const PlaneF &where);

    /// Runs `count` tasks that add terms, in parallel if there are threads.
    void addParallel(int count, const std::function<void(int, UnaryAccumulator &)> &task);

    PlaneF logits() &&;

private:
    UnaryAccumulator(Size size, const UnaryWeights &unaryWeights)
        : unaryWeights_(unaryWeights), size_(size)
    {
    }

    const UnaryWeights &unaryWeights_;
    Size size_;
    PlaneF logits_; // empty until a task has added a plane
    float bias_ = 0;
};

} // namespace mrf
