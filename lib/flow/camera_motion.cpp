// SPDX-License-Identifier: MIT

#include "flow/camera_motion.h"

#include <vector>

#include "base/least_squares.h"
#include "image/arithmetic.h"

namespace mrf {
namespace {

constexpr float kSampleCount = 500;
// For each iteration, the error in pixels at which a sample's (Cauchy) weight is halved.
constexpr std::array kTolerances{4.0F, 2.0F, 1.0F, 0.5F, 0.5F};
// Keeps the fit near a pure translation when the samples are few or all on one side.
constexpr double kRidge = 0.02;

constexpr size_t kUnknowns = 8;
using Model = LinearSystem<kUnknowns>::Vector;

struct Sample {
    Point position; // from -1 to 1 along the longer side
    Point flow;
    float weight;
};

/// The flow that `model` predicts at the positions (xs, ys).
Flow evaluate(const Model &model, const PlaneF &xs, const PlaneF &ys)
{
    const auto term = [&](size_t index) { return static_cast<float>(model[index]); };
    const PlaneF perspective = xs * term(6) + ys * term(7);
    return {xs * (perspective + term(2)) + ys * term(3) + term(0),
            ys * (perspective + term(5)) + xs * term(4) + term(1)};
}

/// The same over a whole image, whose pixel (0, 0) is at the position `origin`.
Flow evaluate(const Model &model, Size size, Point origin, float scale)
{
    const auto term = [&](size_t index) { return static_cast<float>(model[index]); };
    Flow flow{PlaneF(size), PlaneF(size)};
    for (int row = 0; row < size.height; ++row) {
        const float y = origin.y + static_cast<float>(row) * scale;
        // Along a row, one component is a parabola and the other a line.
        const std::array across{term(0) + y * term(3), term(2) + y * term(7), term(6)};
        const std::array down{term(1) + y * (term(5) + y * term(7)), term(4) + y * term(6)};
        float *flowX = flow.x.row(row);
        float *flowY = flow.y.row(row);
        for (int column = 0; column < size.width; ++column) {
            const float x = origin.x + static_cast<float>(column) * scale;
            flowX[column] = across[0] + x * (across[1] + x * across[2]);
            flowY[column] = down[0] + x * down[1];
        }
    }
    return flow;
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

/// Holds the samples as planes of one row, so that their sums are vectorised.
class Fit {
public:
    explicit Fit(const std::vector<Sample> &samples)
    {
        const Size size{static_cast<int>(samples.size()), 1};
        for (PlaneF *plane : {&x_, &y_, &flow_.x, &flow_.y, &weights_})
            *plane = PlaneF(size);
        for (int i = 0; i < size.width; ++i) {
            x_.at(i, 0) = samples[i].position.x;
            y_.at(i, 0) = samples[i].position.y;
            flow_.x.at(i, 0) = samples[i].flow.x;
            flow_.y.at(i, 0) = samples[i].flow.y;
            weights_.at(i, 0) = samples[i].weight;
        }
        for (size_t i = 0; i < kUnknowns; ++i) {
            Model unit{};
            unit[i] = 1;
            terms_[i] = evaluate(unit, x_, y_);
        }
    }

    Model iterate(const Model &model, float tolerance) const
    {
        const Flow expected = evaluate(model, x_, y_);
        const PlaneF error = length(flow_.x - expected.x, flow_.y - expected.y) / tolerance;
        const PlaneF weights = weights_ / (error * error + 1.0F);
        std::array<Model, kUnknowns> matrix{};
        Model target{};
        for (size_t row = 0; row < kUnknowns; ++row) {
            const Flow weighted{terms_[row].x * weights, terms_[row].y * weights};
            const auto with = [&](const Flow &other) {
                return double{dot(weighted.x, other.x)} + dot(weighted.y, other.y);
            };
            for (size_t column = 0; column <= row; ++column)
                matrix[row][column] = matrix[column][row] = with(terms_[column]);
            target[row] = with(flow_);
        }
        return LinearSystem<kUnknowns>(matrix, target)
            .solve({1e-9, 1e-9, kRidge, kRidge, kRidge, kRidge, kRidge, kRidge});
    }

private:
    PlaneF x_;
    PlaneF y_;
    Flow flow_;
    PlaneF weights_;
    std::array<Flow, kUnknowns> terms_; // the basis flow of each parameter
};

} // namespace

Flow fitCameraFlow(const Flow &flow, const PlaneF &weights)
{
    const Size size = weights.size();
    const int spacing =
        1 + static_cast<int>(std::sqrt(static_cast<float>(size.area()) / kSampleCount));
    const float scale = 2 / static_cast<float>(std::max(size.width, size.height));
    const auto pointOf = [](int x, int y) {
        return Point{static_cast<float>(x), static_cast<float>(y)};
    };
    const Point origin = pointOf(size.width, size.height) * (-scale / 2);

    std::vector<Sample> samples;
    for (int row = std::min(spacing, size.height) / 2; row < size.height; row += spacing) {
        for (int column = std::min(spacing, size.width) / 2; column < size.width;
             column += spacing) {
            if (weights.at(column, row) > 0)
                samples.push_back({origin + pointOf(column, row) * scale, flow.at(column, row),
                                   weights.at(column, row)});
        }
    }
    if (samples.empty())
        return {PlaneF(size, 0), PlaneF(size, 0)};

    const Fit fit(samples);
    Model model{median(samples, &Point::x), median(samples, &Point::y)};
    for (const float tolerance : kTolerances)
        model = fit.iterate(model, tolerance);
    return evaluate(model, size, origin, scale);
}

} // namespace mrf
