// SPDX-License-Identifier: MIT

#include "geodesic.h"

#include "image/arithmetic.h"

namespace mrf::bench {
namespace {

constexpr float kUnreached = 1e6F;
// Breaks ties in flat areas by distance.
constexpr float kStepLength = 1e-3F;
// Each follows one more bend in a path; more change the scores very little.
constexpr int kRounds = 2;

/// Shortens distances by paths that run down and right (direction 1), or up and left (-1).
void relax(PlaneF &distance, const PlaneF &probability, int direction)
{
    const auto [width, height] = distance.size();
    for (int row = 0; row < height; ++row) {
        for (int column = 0; column < width; ++column) {
            const int x = direction > 0 ? column : width - 1 - column;
            const int y = direction > 0 ? row : height - 1 - row;
            const auto arriveFrom = [&](int fromX, int fromY) {
                const float step = std::abs(probability.at(x, y) - probability.at(fromX, fromY));
                distance.at(x, y) =
                    std::min(distance.at(x, y), distance.at(fromX, fromY) + step + kStepLength);
            };
            if (column > 0)
                arriveFrom(x - direction, y);
            if (row > 0)
                arriveFrom(x, y - direction);
        }
    }
}

void spreadOverFrame(PlaneF &distance, const PlaneF &probability)
{
    for (int round = 0; round < kRounds; ++round) {
        relax(distance, probability, 1);
        relax(distance, probability, -1);
    }
}

} // namespace

Geodesic::Geodesic(const Image3U8 &picture, const PlaneF &subject)
    : colours_(picture, subject), probability_(probabilityOf(picture)),
      toSubject_((1.0F - subject) * kUnreached), toBackground_(subject * kUnreached)
{
    spreadOverFrame(toSubject_, probability_);
    spreadOverFrame(toBackground_, probability_);
}

PlaneF Geodesic::follow(const Image3U8 &picture)
{
    const PlaneF last = std::exchange(probability_, probabilityOf(picture));
    const PlaneF change = absDifference(last, probability_);
    for (PlaneF *distance : {&toSubject_, &toBackground_}) {
        addScaled(*distance, change, 1);
        spreadOverFrame(*distance, probability_);
    }
    return greater(toBackground_, toSubject_);
}

PlaneF Geodesic::probabilityOf(const Image3U8 &picture) const
{
    PlaneF result(picture[0].size(), 0);
    for (int y = 0; y < result.height(); ++y)
        for (int x = 0; x < result.width(); ++x)
            result.at(x, y) = 1 / (1 + std::exp(-colours_.logits(colourAt(picture, x, y))));
    return result;
}

} // namespace mrf::bench
