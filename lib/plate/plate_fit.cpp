// SPDX-License-Identifier: MIT

#include "plate/plate_fit.h"

#include <vector>

#include "base/least_squares.h"
#include "image/colour.h"
#include "plate/plate_edges.h"

namespace mrf {
namespace {

constexpr float kSampleCount = 1500;
constexpr size_t kMinSamples = 30;
constexpr uint8_t kMinConfidence = 25;
// The largest camera bump between two frames, in working pixels.
constexpr int kMaxBump = 16;
constexpr int kBorder = kMaxBump + 4;
// The luma difference across two pixels above which there is an edge and not noise.
constexpr float kMinEdgeStep = 10;
// A bump must raise the fraction of matching edges by this much, on a subset of this many edges.
constexpr float kBumpAdvantage = 0.1F;
constexpr size_t kBumpEdges = 100;
// An error of this multiple of the noise reduces a sample's weight to a quarter.
constexpr float kOutlierScale = 1.5F;
// Regularises the shift where there is little texture. Its steps, in pixels, stay within kBorder.
constexpr double kShiftRidge = 500;
constexpr double kMaxStep = 0.5;
// If this fraction of the edges match, the camera has not been bumped.
constexpr float kStaticEdgeMatch = 0.6F;
// If fewer match, no refinement will make the plate fit.
constexpr float kMinEdgeMatch = 0.4F;
// Refinement ends early with a step smaller than these, in pixels and in colour distance.
constexpr int kMaxIterations = 3;
constexpr float kConvergedShift = 0.1F;
constexpr float kConvergedLight = 0.6F;
// Regularises the colour transform along axes that the background's colours do not span.
constexpr double kColourRidge = 1;
// Added to levels before their ratio is taken, so that noise in a black background is no gain.
constexpr float kDarkLevels = 8;

struct Sample {
    int x;
    int y;
    Colour plate;
    Point gradient;
    Colour observed{};
    float error = 0;
};

Colour mapped(const ColourMatrix &matrix, const Colour &colour)
{
    Colour result{};
    for (size_t c = 0; c < 3; ++c)
        result[c] = matrix[c][0] * colour[0] + matrix[c][1] * colour[1] + matrix[c][2] * colour[2] +
                    matrix[c][3];
    return result;
}

std::vector<Sample> takeSamples(const PlateState &plate, const Occupancy &foreground)
{
    const Size size = plate.confidence.size();
    const int spacing =
        1 + static_cast<int>(std::sqrt(static_cast<float>(size.area()) / kSampleCount));
    const auto at = [&](int x, int y) { return static_cast<float>(plate.colours[0].at(x, y)); };
    std::vector<Sample> samples;
    samples.reserve(static_cast<size_t>(kSampleCount));
    for (int y = kBorder; y < size.height - kBorder; y += spacing)
        for (int x = kBorder + y % spacing; x < size.width - kBorder; x += spacing)
            if (plate.confidence.at(x, y) > kMinConfidence &&
                !foreground({static_cast<float>(x), static_cast<float>(y)}))
                samples.push_back(
                    {x,
                     y,
                     colourAt(plate.colours, x, y),
                     {(at(x + 1, y) - at(x - 1, y)) / 2, (at(x, y + 1) - at(x, y - 1)) / 2}});
    return samples;
}

std::vector<PlateEdge> edgesAmong(const std::vector<Sample> &samples)
{
    std::vector<PlateEdge> edges;
    for (const Sample &sample : samples)
        if (2 * sample.gradient.length() > kMinEdgeStep)
            edges.push_back({sample.x, sample.y, sample.gradient});
    return edges;
}

/// The integer shift at which most edges match, by exhaustive search.
Point findBump(const PlaneU8 &luma, const std::vector<PlateEdge> &edges)
{
    std::vector<PlateEdge> subset;
    for (size_t i = 0; i < edges.size(); i += 1 + edges.size() / kBumpEdges)
        subset.push_back(edges[i]);
    const PlaneF fractions = matchingEdges(luma, subset, Box::of({1, 1}).grown(kMaxBump));
    Point best;
    float bestFraction = fractions.at(kMaxBump, kMaxBump) + kBumpAdvantage;
    for (int dy = -kMaxBump; dy <= kMaxBump; ++dy) {
        for (int dx = -kMaxBump; dx <= kMaxBump; ++dx) {
            const float fraction = fractions.at(kMaxBump - dx, kMaxBump - dy);
            if (fraction > bestFraction) {
                bestFraction = fraction;
                best = {static_cast<float>(dx), static_cast<float>(dy)};
            }
        }
    }
    return best;
}

/// Interpolates the frame at the shifted samples, and returns their median error.
float measure(const Image3U8 &working, const PlateFit &fit, std::vector<Sample> &samples)
{
    const float left = std::floor(-fit.shift.x);
    const float top = std::floor(-fit.shift.y);
    const Point fraction{-fit.shift.x - left, -fit.shift.y - top};
    std::vector<float> errors;
    errors.reserve(samples.size());
    for (Sample &sample : samples) {
        for (size_t c = 0; c < 3; ++c) {
            const uint8_t *upper =
                &working[c].at(sample.x + static_cast<int>(left), sample.y + static_cast<int>(top));
            const auto across = [&](const uint8_t *at) {
                return static_cast<float>(at[0]) + fraction.x * static_cast<float>(at[1] - at[0]);
            };
            sample.observed[c] =
                across(upper) + fraction.y * (across(upper + working[c].stride()) - across(upper));
        }
        sample.error = colourDistance(sample.observed, mapped(fit.light, sample.plate));
        errors.push_back(sample.error);
    }
    const auto middle = errors.begin() + std::ssize(errors) / 2;
    std::nth_element(errors.begin(), middle, errors.end());
    return *middle;
}

/// The Geman-McClure weight, which suppresses outliers such as passers-by.
double weightOf(const Sample &sample, float noise)
{
    const float ratio = sample.error / (kOutlierScale * noise + 1);
    return 1 / ((1 + ratio * ratio) * (1 + ratio * ratio));
}

/// One row of the colour transform, regularised towards scaling the channel by `priorGain`.
std::array<float, 4> fitChannel(const std::vector<Sample> &samples, size_t channel, float priorGain,
                                float noise)
{
    LinearSystem<4> system;
    for (const Sample &sample : samples)
        system.observe(
            {sample.plate[0] - kGrey, sample.plate[1] - kGrey, sample.plate[2] - kGrey, 1},
            sample.observed[channel] - kGrey - priorGain * (sample.plate[channel] - kGrey),
            weightOf(sample, noise));
    // Noise in the plate biases a slope towards zero wherever the background is plain, as a wall is
    // in luma and most rooms are in chroma. The error would be large for a subject of other
    // colours.
    const double ridge = kColourRidge * static_cast<double>(samples.size()) * (1 + noise * noise);
    auto row = system.solve({ridge, ridge, ridge, 1e-6});
    row[channel] += priorGain;
    return {static_cast<float>(row[0]), static_cast<float>(row[1]), static_cast<float>(row[2]),
            static_cast<float>(row[3] + kGrey * (1 - row[0] - row[1] - row[2]))};
}

ColourMatrix fitColours(const std::vector<Sample> &samples, float noise)
{
    // Where the background is too plain to tell, a change of brightness is taken as one of gain.
    double before = 0;
    double after = 0;
    for (const Sample &sample : samples) {
        const double weight = weightOf(sample, noise);
        before += weight * (std::max(sample.plate[0] - kBlack, 0.0F) + kDarkLevels);
        after += weight * (std::max(sample.observed[0] - kBlack, 0.0F) + kDarkLevels);
    }
    // A change of exposure scales chroma as it does luma.
    const auto luma = fitChannel(samples, 0, static_cast<float>(after / before), noise);
    return {luma, fitChannel(samples, 1, luma[0], noise), fitChannel(samples, 2, luma[0], noise)};
}

Point refineShift(const std::vector<Sample> &samples, const PlateFit &fit)
{
    LinearSystem<2> system;
    for (const Sample &sample : samples)
        system.observe({sample.gradient.x, sample.gradient.y},
                       sample.observed[0] - mapped(fit.light, sample.plate)[0],
                       weightOf(sample, fit.noise + sample.gradient.length() / 2));
    const auto step = system.solve({kShiftRidge, kShiftRidge});
    return fit.shift + Point{static_cast<float>(std::clamp(step[0], -kMaxStep, kMaxStep)),
                             static_cast<float>(std::clamp(step[1], -kMaxStep, kMaxStep))};
}

/// The mean colour distance between the plate under two colour transforms.
float lightChange(const std::vector<Sample> &samples, const ColourMatrix &from,
                  const ColourMatrix &to)
{
    float total = 0;
    for (const Sample &sample : samples)
        total += colourDistance(mapped(to, sample.plate), mapped(from, sample.plate));
    return total / static_cast<float>(samples.size());
}

} // namespace

PlateFit fitPlate(const Image3U8 &working, const PlateState &plate, const Occupancy &foreground,
                  bool searchForBump)
{
    PlateFit fit{{}, plate.light};
    std::vector<Sample> samples = takeSamples(plate, foreground);
    if (samples.size() < kMinSamples)
        return fit;

    const std::vector<PlateEdge> edges = edgesAmong(samples);
    // Without texture, camera motion cannot be measured, and does not matter.
    const bool textured = edges.size() >= kMinSamples;
    const auto edgeMatch = [&] {
        const Box move = Box::of({1, 1}).moved(static_cast<int>(-std::lround(fit.shift.x)),
                                               static_cast<int>(-std::lround(fit.shift.y)));
        return textured ? matchingEdges(working[0], edges, move).at(0, 0) : 1;
    };
    fit.edgeMatch = edgeMatch();
    if (searchForBump && fit.edgeMatch < kStaticEdgeMatch) {
        fit.shift = findBump(working[0], edges);
        fit.edgeMatch = edgeMatch();
    }
    if (fit.edgeMatch < kMinEdgeMatch)
        return fit;

    fit.noise = measure(working, fit, samples);
    for (int iteration = 0; iteration < kMaxIterations; ++iteration) {
        const PlateFit last = fit;
        fit.light = fitColours(samples, fit.noise);
        if (textured)
            fit.shift = refineShift(samples, fit);
        fit.noise = measure(working, fit, samples);
        if ((fit.shift - last.shift).length() < kConvergedShift &&
            lightChange(samples, last.light, fit.light) < kConvergedLight)
            break;
    }
    if (fit.shift.length() >= 0.5F)
        fit.edgeMatch = edgeMatch();
    fit.lightChange = lightChange(samples, plate.light, fit.light);
    return fit;
}

} // namespace mrf
