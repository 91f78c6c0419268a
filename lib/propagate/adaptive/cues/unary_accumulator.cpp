// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/unary_accumulator.h"

#include <stdexcept>

#include "base/thread_pool.h"
#include "image/arithmetic.h"

namespace mrf {

UnaryAccumulator::UnaryAccumulator(const Roi &view, PlaneF logits, const UnaryWeights &unaryWeights)
    : unaryWeights_(unaryWeights), size_(view.size), logits_(std::move(logits))
{
    if (unaryWeights_.observer)
        unaryWeights_.observer->begin(view, logits_);
}

void UnaryAccumulator::add(std::string_view name, const PlaneF &term)
{
    if (unaryWeights_.observer)
        unaryWeights_.observer->observe(name, term);
    if (logits_.empty())
        logits_ = term * unaryWeights_.of(name);
    else
        addScaled(logits_, term, unaryWeights_.of(name));
}

void UnaryAccumulator::add(std::string_view name, float everywhere)
{
    if (unaryWeights_.observer)
        unaryWeights_.observer->observe(name, PlaneF(size_, everywhere));
    bias_ += everywhere * unaryWeights_.of(name);
}

void UnaryAccumulator::add(std::string_view name, const PlaneF &term, const PlaneF &where)
{
    if (unaryWeights_.observer || logits_.empty())
        add(name, term * where);
    else
        addProduct(logits_, term, where, unaryWeights_.of(name));
}

void UnaryAccumulator::addParallel(int count,
                                   const std::function<void(int, UnaryAccumulator &)> &task)
{
    std::vector parts(count, UnaryAccumulator(size_, unaryWeights_));
    parallelFor(count, [&](int index) { task(index, parts[index]); });
    for (const UnaryAccumulator &part : parts) {
        if (!part.logits_.empty())
            logits_ = std::move(logits_) + part.logits_;
        bias_ += part.bias_;
    }
}

PlaneF UnaryAccumulator::logits() &&
{
    return std::move(logits_) + bias_;
}

void UnaryWeights::check(const std::vector<std::string> &terms) const
{
    for (const std::string &term : terms)
        of(term);
    for (const auto &[name, weight] : weights)
        if (std::ranges::find(terms, name) == terms.end())
            throw std::logic_error("no cue declares the term " + name);
}

float UnaryWeights::of(std::string_view term) const
{
    const auto found = weights.find(term);
    if (found == weights.end())
        throw std::logic_error("the term " + std::string(term) + " has no weight");
    return found->second;
}

} // namespace mrf
