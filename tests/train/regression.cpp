// SPDX-License-Identifier: MIT

#include "regression.h"

#include <numeric>
#include <set>
#include <stdexcept>

#include <opencv2/core.hpp>

namespace mrf::bench {
namespace {

constexpr int kNewtonSteps = 8;
// The Hessian only scales the steps, so a sample of the examples is enough for it.
constexpr size_t kHessianStride = 7;
constexpr float kMinCurvature = 1e-3F;
// L2 regularization, relative to each term's diagonal Hessian entry and to the total weight.
constexpr double kRelativeRidge = 3e-3;
constexpr double kRidge = 2e-6;
// An example whose true label is given less probability than this is an outlier, and loses most of
// its weight. Otherwise the few frames in which tracking has failed would dominate the fit.
constexpr float kOutlierLikelihood = 0.02F;
constexpr float kOutlierWeight = 0.2F;
// A step is shortened if its Newton decrement, per unit of weight, is larger than this.
constexpr double kMaxDecrement = 0.01;

using Terms = std::array<float, kMaxTerms>;

struct Derivatives {
    cv::Mat1d gradient = cv::Mat1d::zeros(kMaxTerms, 1);
    cv::Mat1d hessian = cv::Mat1d::zeros(kMaxTerms, kMaxTerms);
    double weight = 0;
};

/// These weights are tuned directly for J, and are not fitted. Each prevents an error that lasts
/// for seconds once it is made, which a per-frame loss does not measure.
bool isFixed(const std::string &term)
{
    static const std::set<std::string> fixed{"longTermMotion.withCamera",
                                             "localBackground.distance", "prior.rim",
                                             "distractor.colour", "distractor.near"};
    return fixed.contains(term);
}

void addScaled(const Terms &terms, double scale, double *total)
{
    for (size_t i = 0; i < kMaxTerms; ++i)
        total[i] += scale * terms[i];
}

Derivatives derivativesAt(const std::vector<Example> &examples, const Terms &coefficients)
{
    Derivatives derivatives;
    size_t count = 0;
    for (const Example &example : examples) {
        const float logits = std::inner_product(coefficients.begin(), coefficients.end(),
                                                example.terms.begin(), example.start);
        const float probability = 1 / (1 + std::exp(-logits));
        const float likelihood =
            example.truth * probability + (1 - example.truth) * (1 - probability);
        const float weight = example.weight * (likelihood + kOutlierWeight * kOutlierLikelihood) /
                             (likelihood + kOutlierLikelihood);
        derivatives.weight += example.weight;
        addScaled(example.terms, weight * (probability - example.truth), derivatives.gradient[0]);
        if (++count % kHessianStride != 0)
            continue;
        const float secondDerivative =
            weight * (probability * (1 - probability) + kMinCurvature) * kHessianStride;
        for (int row = 0; row < derivatives.hessian.rows; ++row)
            addScaled(example.terms, secondDerivative * example.terms[row],
                      derivatives.hessian[row]);
    }
    return derivatives;
}

} // namespace

std::string cueOf(const std::string &term)
{
    return term.substr(0, term.find('.'));
}

Weights regress(const ExampleSet &set, Weights weights, const std::string &without)
{
    const auto used = [&](size_t i) {
        return i < set.names.size() && cueOf(set.names[i]) != without;
    };
    Terms coefficients{};
    for (size_t i = 0; i < kMaxTerms; ++i)
        coefficients[i] = used(i) ? weights[set.names[i]] : 0;

    for (int step = 0; step < kNewtonSteps && !set.examples.empty(); ++step) {
        Derivatives derivatives = derivativesAt(set.examples, coefficients);
        for (int i = 0; i < derivatives.hessian.rows; ++i) {
            if (!used(i) || isFixed(set.names[i])) {
                derivatives.hessian.row(i).setTo(0);
                derivatives.hessian.col(i).setTo(0);
                derivatives.hessian(i, i) = 1;
                derivatives.gradient(i) = 0;
                continue;
            }
            const double ridge =
                kRelativeRidge * derivatives.hessian(i, i) + kRidge * derivatives.weight;
            derivatives.gradient(i) += ridge * coefficients[i];
            derivatives.hessian(i, i) += ridge;
        }
        cv::Mat1d change;
        if (!cv::solve(derivatives.hessian, derivatives.gradient, change, cv::DECOMP_LU))
            throw std::runtime_error("the examples do not determine the coefficients");
        const double decrement = change.dot(derivatives.gradient) / derivatives.weight;
        const double fraction = std::min(std::sqrt(kMaxDecrement / decrement), 1.0);
        for (int i = 0; i < change.rows; ++i)
            coefficients[i] -= static_cast<float>(fraction * change(i));
    }

    for (size_t i = 0; i < set.names.size(); ++i)
        weights[set.names[i]] = coefficients[i];
    for (auto &[name, weight] : weights)
        if (cueOf(name) == without)
            weight = 0;
    return weights;
}

} // namespace mrf::bench
