// SPDX-License-Identifier: MIT

#include "motion/camera.h"

#include <numeric>
#include <vector>

#include "image/arithmetic.h"
#include "linear_system.h"

namespace mrf {
namespace {

constexpr float kSampleCount = 500;
// The error, in pixels, at which a sample loses half of its say, round by round.
constexpr std::array kTolerances{4.0F, 2.0F, 1.0F, 0.5F, 0.5F};
// Keeps the fit near a plain shift when the samples are few or all on one side.
constexpr double kRidge = 0.02;

using System = LinearSystem<8>;
using Terms = System::Vector;

struct Sample {
    Terms forX;
    Terms forY;
    Point flow;
    float weight;
};

float evaluate(const Terms &terms, const Terms &model)
{
    return static_cast<float>(std::inner_product(terms.begin(), terms.end(), model.begin(), 0.0));
}

float median(const std::vector<Sample> &samples, float Point::*axis)
{
    std::vector<float> values;
    values.reserve(samples.size());
    for (const Sample &sample : samples)
        values.push_back(sample.flow.*axis);
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

Terms refit(const std::vector<Sample> &samples, const Terms &model, float tolerance)
{
    System system;
    for (const Sample &sample : samples) {
        const Point expected{evaluate(sample.forX, model), evaluate(sample.forY, model)};
        const float error = (sample.flow - expected).length() / tolerance;
        const double weight = sample.weight / (1 + error * error);
        system.observe(sample.forX, sample.flow.x, weight);
        system.observe(sample.forY, sample.flow.y, weight);
    }
    return system.solve({1e-9, 1e-9, kRidge, kRidge, kRidge, kRidge, kRidge, kRidge});
}

} // namespace

Flow fitCameraFlow(const Flow &flow, const Field &weights)
{
    const Size size = weights.size();
    const int spacing =
        1 + static_cast<int>(std::sqrt(static_cast<float>(size.area()) / kSampleCount));
    const float scale = 2 / static_cast<float>(std::max(size.width, size.height));
    const Field xs = (columnIndices(size) - static_cast<float>(size.width) / 2) * scale;
    const Field ys = (rowIndices(size) - static_cast<float>(size.height) / 2) * scale;

    std::vector<Sample> samples;
    for (int row = std::min(spacing, size.height) / 2; row < size.height; row += spacing) {
        for (int column = std::min(spacing, size.width) / 2; column < size.width;
             column += spacing) {
            const double x = xs.at(column, row);
            const double y = ys.at(column, row);
            if (weights.at(column, row) > 0)
                samples.push_back({{1, 0, x, y, 0, 0, x * x, x * y},
                                   {0, 1, 0, 0, x, y, x * y, y * y},
                                   flow.at(column, row),
                                   weights.at(column, row)});
        }
    }
    if (samples.empty())
        return {Field(size, 0), Field(size, 0)};

    Terms model{median(samples, &Point::x), median(samples, &Point::y)};
    for (const float tolerance : kTolerances)
        model = refit(samples, model, tolerance);

    const auto term = [&](size_t index) { return static_cast<float>(model[index]); };
    const Field tilt = xs * term(6) + ys * term(7);
    return {xs * (tilt + term(2)) + ys * term(3) + term(0),
            ys * (tilt + term(5)) + xs * term(4) + term(1)};
}

} // namespace mrf
