// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "image/colour.h"

namespace mrf {

/// A Gaussian mixture model of colours, with full covariances. OpenCV's cv::ml::EM would be one
/// more module to load, and starts from random centres.
class GaussianMixture {
public:
    /// Fits by expectation-maximisation, with no randomness. Without samples it is uniform.
    explicit GaussianMixture(const std::vector<Colour> &samples);

    /// The negative logarithm of the density; finite for every colour.
    float cost(const Colour &colour) const;

private:
    struct Moments;

    struct Gaussian {
        Gaussian(const Moments &moments, size_t sampleCount);
        double density(const Colour &colour) const;

        std::array<double, 3> mean{};
        std::array<std::array<double, 3>, 3> root{}; // the covariance's Cholesky factor
        double peak = 0;                             // includes its mixture weight
    };

    void refit(const std::vector<Moments> &clusters, size_t sampleCount);

    std::vector<Gaussian> gaussians_;
};

/// A mixture for the subject and one for the background.
class ColourModels {
public:
    /// `subject` holds 0 or 1 for each pixel.
    ColourModels(const Image3U8 &picture, const PlaneF &subject);

    /// The log-likelihood ratio of foreground to background.
    float logits(const Colour &colour) const
    {
        return background_.cost(colour) - subject_.cost(colour);
    }

private:
    GaussianMixture subject_;
    GaussianMixture background_;
};

} // namespace mrf
