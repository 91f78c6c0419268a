// SPDX-License-Identifier: MIT

#include "regression.h"

#include <numeric>
#include <set>
#include <stdexcept>

#include <opencv2/core.hpp>

namespace mrf::bench {
namespace {

constexpr int kNewtonSteps = 8;
// The curvature only steers the steps, so a sample of the examples is enough for it.
constexpr size_t kCurvatureSpacing = 7;
constexpr float kMinCurvature = 1e-3F;
// Pulls coefficients towards zero: relative to each term's own curvature, and to all the weight.
constexpr double kRelativeRidge = 3e-3;
constexpr double kRidge = 2e-6;
// An example whose truth is given less probability than this loses most of its say. Without
// that, the few frames that are past saving decide the fit.
constexpr float kHopeless = 0.02F;
constexpr float kHopelessWeight = 0.2F;
// A step that promises more than this share of the weight is too bold to take whole.
constexpr double kBoldStep = 0.01;

using Terms = std::array<float, kMaxTerms>;

struct Slope {
    cv::Mat1d gradient = cv::Mat1d::zeros(kMaxTerms, 1);
    cv::Mat1d curvature = cv::Mat1d::zeros(kMaxTerms, kMaxTerms);
    double weight = 0;
};

/// These keep the coefficients that they have, which were set by J. Each guards against an error
/// that lasts for seconds once it is made, and no single frame's likelihood shows that.
bool isHeld(const std::string &term)
{
    static const std::set<std::string> held{"longTermMotion.withCamera", "localBackground.distance",
                                            "prior.rim", "distractor.colour", "distractor.near"};
    return held.contains(term);
}

void addScaled(const Terms &terms, double scale, double *total)
{
    for (size_t i = 0; i < kMaxTerms; ++i)
        total[i] += scale * terms[i];
}

Slope slopeAt(const std::vector<Example> &examples, const Terms &coefficients)
{
    Slope slope;
    size_t count = 0;
    for (const Example &example : examples) {
        const float logits = std::inner_product(coefficients.begin(), coefficients.end(),
                                                example.terms.begin(), example.start);
        const float belief = 1 / (1 + std::exp(-logits));
        const float right = example.truth * belief + (1 - example.truth) * (1 - belief);
        const float say =
            example.weight * (right + kHopelessWeight * kHopeless) / (right + kHopeless);
        slope.weight += example.weight;
        addScaled(example.terms, say * (belief - example.truth), slope.gradient[0]);
        if (++count % kCurvatureSpacing != 0)
            continue;
        const float bend = say * (belief * (1 - belief) + kMinCurvature) * kCurvatureSpacing;
        for (int row = 0; row < slope.curvature.rows; ++row)
            addScaled(example.terms, bend * example.terms[row], slope.curvature[row]);
    }
    return slope;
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
        Slope slope = slopeAt(set.examples, coefficients);
        for (int i = 0; i < slope.curvature.rows; ++i) {
            if (!used(i) || isHeld(set.names[i])) {
                slope.curvature.row(i).setTo(0);
                slope.curvature.col(i).setTo(0);
                slope.curvature(i, i) = 1;
                slope.gradient(i) = 0;
                continue;
            }
            const double ridge = kRelativeRidge * slope.curvature(i, i) + kRidge * slope.weight;
            slope.gradient(i) += ridge * coefficients[i];
            slope.curvature(i, i) += ridge;
        }
        cv::Mat1d change;
        if (!cv::solve(slope.curvature, slope.gradient, change, cv::DECOMP_LU))
            throw std::runtime_error("the examples do not determine the coefficients");
        const double promise = change.dot(slope.gradient) / slope.weight;
        const double fraction = std::min(std::sqrt(kBoldStep / promise), 1.0);
        for (int i = 0; i < change.rows; ++i)
            coefficients[i] -= static_cast<float>(fraction * change(i));
    }

    for (size_t i = 0; i < set.names.size(); ++i)
        weights[set.names[i]] = coefficients[i];
    std::erase_if(weights, [&](const auto &entry) { return cueOf(entry.first) == without; });
    return weights;
}

} // namespace mrf::bench
