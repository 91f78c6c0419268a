// SPDX-License-Identifier: MIT

#include "propagate/classic/mixture.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "image/arithmetic.h"

namespace mrf {
namespace {

// As in GrabCut.
constexpr size_t kGaussians = 5;
// The fit hardly changes after this many iterations.
constexpr int kRounds = 8;
// Added to each variance. It models sensor noise, and keeps a flat colour from being singular.
constexpr double kNoiseVariance = 4;
// A hundredth of the uniform density: the floor for colours that no Gaussian explains.
constexpr double kOutlierDensity = 0.01 / (256.0 * 256.0 * 256.0);
// Enough for five Gaussians, and it bounds the time that a seed takes.
constexpr int kMaxSamples = 4000;

/// Evenly spaced pixels from where `mask` is set.
std::vector<Colour> coloursUnder(const Image3U8 &picture, const PlaneF &mask)
{
    const int step = static_cast<int>(sum(mask)) / kMaxSamples + 1;
    std::vector<Colour> colours;
    int seen = 0;
    for (int y = 0; y < mask.height(); ++y)
        for (int x = 0; x < mask.width(); ++x)
            if (mask.at(x, y) > 0 && seen++ % step == 0)
                colours.push_back(colourAt(picture, x, y));
    return colours;
}

} // namespace

struct GaussianMixture::Moments {
    void add(const Colour &colour, double fraction)
    {
        weight += fraction;
        for (size_t row = 0; row < 3; ++row) {
            sums[row] += fraction * colour[row];
            for (size_t column = 0; column <= row; ++column)
                products[row][column] += fraction * colour[row] * colour[column];
        }
    }

    double weight = 0;
    std::array<double, 3> sums{};
    std::array<std::array<double, 3>, 3> products{};
};

GaussianMixture::Gaussian::Gaussian(const Moments &moments, size_t sampleCount)
    : peak(moments.weight / static_cast<double>(sampleCount))
{
    for (size_t row = 0; row < 3; ++row) {
        mean[row] = moments.sums[row] / moments.weight;
        for (size_t column = 0; column <= row; ++column) {
            double rest = moments.products[row][column] / moments.weight - mean[row] * mean[column];
            for (size_t k = 0; k < column; ++k)
                rest -= root[row][k] * root[column][k];
            root[row][column] =
                column < row ? rest / root[column][column] : std::sqrt(rest + kNoiseVariance);
        }
        peak /= root[row][row] * std::sqrt(2 * std::numbers::pi);
    }
}

double GaussianMixture::Gaussian::density(const Colour &colour) const
{
    std::array<double, 3> whitened{};
    double squares = 0;
    for (size_t row = 0; row < 3; ++row) {
        double rest = colour[row] - mean[row];
        for (size_t k = 0; k < row; ++k)
            rest -= root[row][k] * whitened[k];
        whitened[row] = rest / root[row][row];
        squares += whitened[row] * whitened[row];
    }
    return peak * std::exp(-squares / 2);
}

GaussianMixture::GaussianMixture(const std::vector<Colour> &samples)
{
    // Initialize from equal slices of the samples, sorted by luma.
    std::vector<Colour> sorted = samples;
    std::sort(sorted.begin(), sorted.end());
    std::vector<Moments> clusters(kGaussians);
    for (size_t i = 0; i < sorted.size(); ++i)
        clusters[i * kGaussians / sorted.size()].add(sorted[i], 1);
    refit(clusters, samples.size());

    for (int round = 0; round < kRounds; ++round) {
        clusters.assign(gaussians_.size(), {});
        for (const Colour &colour : samples) {
            std::array<double, kGaussians> densities{};
            double total = kOutlierDensity;
            for (size_t k = 0; k < gaussians_.size(); ++k)
                total += densities[k] = gaussians_[k].density(colour);
            for (size_t k = 0; k < gaussians_.size(); ++k)
                clusters[k].add(colour, densities[k] / total);
        }
        refit(clusters, samples.size());
    }
}

void GaussianMixture::refit(const std::vector<Moments> &clusters, size_t sampleCount)
{
    gaussians_.clear();
    for (const Moments &cluster : clusters)
        if (cluster.weight > kOutlierDensity)
            gaussians_.emplace_back(cluster, sampleCount);
}

float GaussianMixture::cost(const Colour &colour) const
{
    double total = kOutlierDensity;
    for (const Gaussian &gaussian : gaussians_)
        total += gaussian.density(colour);
    return static_cast<float>(-std::log(total));
}

ColourModels::ColourModels(const Image3U8 &picture, const PlaneF &subject)
    : subject_(coloursUnder(picture, subject)), background_(coloursUnder(picture, 1.0F - subject))
{
}

} // namespace mrf
