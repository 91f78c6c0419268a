// SPDX-License-Identifier: MIT

#include "scores.h"

#include <functional>
#include <stdexcept>

#include <opencv2/imgproc.hpp>

#include "image/label_mask.h"
#include "mat.h"

namespace mrf::bench {
namespace {

// DAVIS's tolerance for boundaries, as a fraction of the diagonal.
constexpr double kBoundaryTolerance = 0.008;
// In pixels, as in the matting benchmark of Rhemann and others (2009).
constexpr double kGradientSigma = 1.4;

/// Where there is nothing to get wrong, the score is perfect.
double fractionOf(double part, double whole)
{
    return whole > 0 ? part / whole : 1;
}

PlaneU8 thresholded(const PlaneU8 &alpha)
{
    PlaneU8 result(alpha.size());
    std::transform(alpha.data(), alpha.data() + alpha.paddedCount(), result.data(),
                   [](uint8_t value) { return value > kSubjectThreshold; });
    return result;
}

/// The pixels that differ from their neighbour to the right, below, or both.
PlaneU8 boundaryOf(const PlaneU8 &mask)
{
    const auto [width, height] = mask.size();
    const PlaneU8 wider = crop(mask, {0, 0, width + 1, height + 1});
    PlaneU8 boundary(mask.size());
    for (int y = 0; y < height; ++y) {
        const uint8_t *row = wider.row(y);
        const uint8_t *below = wider.row(y + 1);
        uint8_t *out = boundary.row(y);
        for (int x = 0; x < width; ++x)
            out[x] = (row[x] ^ row[x + 1]) | (row[x] ^ below[x]) | (row[x] ^ below[x + 1]);
    }
    return boundary;
}

bool anyWithin(const PlaneU8 &boundary, int x, int y, int radius)
{
    const int bottom = std::min(y + radius, boundary.height() - 1);
    for (int row = std::max(y - radius, 0); row <= bottom; ++row) {
        const auto reach = static_cast<int>(std::sqrt(radius * radius - (row - y) * (row - y)));
        const int left = std::max(x - reach, 0);
        const int right = std::min(x + reach + 1, boundary.width());
        if (std::memchr(boundary.row(row) + left, 1, right - left))
            return true;
    }
    return false;
}

/// The fraction of `boundary` that has some of `other` nearby.
double matchedFraction(const PlaneU8 &boundary, const PlaneU8 &other)
{
    const auto [width, height] = boundary.size();
    const auto radius = static_cast<int>(std::ceil(kBoundaryTolerance * std::hypot(width, height)));
    int count = 0;
    int matched = 0;
    for (int y = 0; y < height; ++y) {
        const uint8_t *row = boundary.row(y);
        for (int x = 0; const void *found = std::memchr(row + x, 1, width - x); ++x) {
            x = static_cast<int>(static_cast<const uint8_t *>(found) - row);
            ++count;
            matched += anyWithin(other, x, y, radius);
        }
    }
    return fractionOf(matched, count);
}

double boundaryScore(const PlaneU8 &found, const PlaneU8 &truth)
{
    const PlaneU8 foundBoundary = boundaryOf(found);
    const PlaneU8 trueBoundary = boundaryOf(truth);
    const double precision = matchedFraction(foundBoundary, trueBoundary);
    const double recall = matchedFraction(trueBoundary, foundBoundary);
    return precision + recall > 0 ? 2 * precision * recall / (precision + recall) : 0;
}

/// The length of the gradient, by derivatives of a Gaussian whose 2D kernel has a norm of 1.
cv::Mat gradientOf(const PlaneU8 &alpha)
{
    constexpr int kRadius = 4;
    cv::Mat1f smooth = cv::getGaussianKernel(2 * kRadius + 1, kGradientSigma, CV_32F);
    cv::Mat1f slope = smooth.clone();
    for (int i = 0; i < slope.rows; ++i)
        slope(i) *= static_cast<float>(i - kRadius);
    slope /= cv::norm(smooth) * cv::norm(slope) * UINT8_MAX;
    const cv::Mat1b image = matOf(alpha);
    cv::Mat across, down, length;
    cv::sepFilter2D(image, across, CV_32F, slope, smooth, {-1, -1}, 0, cv::BORDER_REPLICATE);
    cv::sepFilter2D(image, down, CV_32F, smooth, slope, {-1, -1}, 0, cv::BORDER_REPLICATE);
    cv::magnitude(across, down, length);
    return length;
}

/// Sums term(x, y) over the pixels.
template <typename Term>
int64_t total(Size size, Term term)
{
    int64_t sum = 0;
    for (int y = 0; y < size.height; ++y) {
        int64_t rowSum = 0;
        for (int x = 0; x < size.width; ++x)
            rowSum += term(x, y);
        sum += rowSum;
    }
    return sum;
}

} // namespace

double FrameScore::j() const
{
    return fractionOf(truePositives, truePositives + falsePositives + falseNegatives);
}

const FrameScore &ClipScorer::add(const PlaneU8 &matte, const PlaneU8 &truth)
{
    const Size size = truth.size();
    PlaneU8 alpha = matte.empty() ? PlaneU8(size, 0) : matte;
    if (alpha.size() != size || (!frames_.empty() && lastTruth_.size() != size))
        throw std::runtime_error("the frames and masks of a clip must all have one size");
    const PlaneU8 found = thresholded(alpha);
    const PlaneU8 subject = thresholded(truth);
    const auto count = [size](auto test) { return static_cast<int>(total(size, test)); };

    FrameScore score;
    score.truePositives = count([&](int x, int y) { return found.at(x, y) & subject.at(x, y); });
    score.falsePositives = count([&](int x, int y) { return found.at(x, y) > subject.at(x, y); });
    score.falseNegatives = count([&](int x, int y) { return found.at(x, y) < subject.at(x, y); });
    if (!frames_.empty()) {
        const auto flipped = [](const PlaneU8 &now, const PlaneU8 &last, int x, int y) {
            return (now.at(x, y) > kSubjectThreshold) != (last.at(x, y) > kSubjectThreshold);
        };
        score.flips = count([&](int x, int y) {
            return flipped(alpha, lastAlpha_, x, y) > flipped(truth, lastTruth_, x, y);
        });
        const int64_t squares = total(size, [&](int x, int y) {
            const int error =
                alpha.at(x, y) - lastAlpha_.at(x, y) - truth.at(x, y) + lastTruth_.at(x, y);
            return error * error;
        });
        score.dtSsd = std::sqrt(static_cast<double>(squares) / size.area()) * 100 / UINT8_MAX;
    }
    const int64_t difference =
        total(size, [&](int x, int y) { return std::abs(alpha.at(x, y) - truth.at(x, y)); });
    score.alphaError = static_cast<double>(difference) / UINT8_MAX;
    score.gradientError = cv::norm(gradientOf(alpha), gradientOf(truth), cv::NORM_L2SQR);
    score.f = boundaryScore(found, subject);

    lastAlpha_ = std::move(alpha);
    lastTruth_ = truth;
    return frames_.emplace_back(score);
}

Scores ClipScorer::scores() const
{
    if (frames_.size() < 3)
        throw std::runtime_error("a clip needs at least three frames to be scored");
    return summarise(frames().subspan(1, frames_.size() - 2));
}

Scores summarise(std::span<const FrameScore> frames)
{
    const auto mean = [frames](auto FrameScore::*member) {
        double sum = 0;
        for (const FrameScore &frame : frames)
            sum += std::mem_fn(member)(frame);
        return sum / static_cast<double>(frames.size());
    };
    const double hits = mean(&FrameScore::truePositives);
    const double extra = mean(&FrameScore::falsePositives);
    const double missed = mean(&FrameScore::falseNegatives);
    const double percentOfArea = 100 / std::max(hits + missed, 1.0);
    return {.j = mean(&FrameScore::j),
            .f = mean(&FrameScore::f),
            .precision = fractionOf(hits, hits + extra),
            .recall = fractionOf(hits, hits + missed),
            .wrong = extra + missed,
            .flicker = mean(&FrameScore::flips) * percentOfArea,
            .alphaError = mean(&FrameScore::alphaError) * percentOfArea,
            .gradientError = mean(&FrameScore::gradientError) / 1000,
            .dtSsd = mean(&FrameScore::dtSsd)};
}

std::vector<uint8_t> labelsIn(const PlaneU8 &labels)
{
    std::vector<uint8_t> used;
    for (int label = 1; label <= UINT8_MAX; ++label)
        if (hasLabel(labels, label))
            used.push_back(label);
    return used;
}

std::vector<uint8_t> matchLabels(const PlaneU8 &truth, std::span<const uint8_t> objects,
                                 const PlaneU8 &found)
{
    std::vector<uint8_t> free = labelsIn(found);
    std::vector<uint8_t> matches;
    for (const uint8_t object : objects) {
        const auto best = std::ranges::max_element(free, {}, [&](uint8_t label) {
            return total(truth.size(), [&](int x, int y) {
                return truth.at(x, y) == object && found.at(x, y) == label;
            });
        });
        matches.push_back(best == free.end() ? UINT8_MAX : *best);
        std::erase(free, matches.back());
    }
    return matches;
}

Scores meanOf(std::span<const Scores> clips)
{
    Scores mean;
    for (const auto member :
         {&Scores::j, &Scores::f, &Scores::precision, &Scores::recall, &Scores::wrong,
          &Scores::flicker, &Scores::alphaError, &Scores::gradientError, &Scores::dtSsd})
        for (const Scores &clip : clips)
            mean.*member += clip.*member / static_cast<double>(clips.size());
    return mean;
}

} // namespace mrf::bench
