// SPDX-License-Identifier: MIT

#include "network/mobile_layers.h"

#include <numeric>

#include "image/arithmetic.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "network/mobile_layers.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "network/tile-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

HWY_INLINE Vector activate(Vector x, Activation activation)
{
    if (activation == Activation::None)
        return x;
    if (activation == Activation::Relu)
        return hn::Max(x, hn::Zero(kChannels));
    const Vector gate = hn::MulAdd(x, hn::Set(kChannels, 1.0F / 6), hn::Set(kChannels, 0.5F));
    return x * hn::Min(hn::Max(gate, hn::Zero(kChannels)), hn::Set(kChannels, 1));
}

} // namespace

/// Computes `count` pixels, whose inputs lie at `offsets` from `in`, and `step` further for each.
void denseKernel(const float *in, std::span<const ptrdiff_t> offsets, ptrdiff_t step,
                 const MobileConvolution &layer, int count, float *out)
{
    const ptrdiff_t stride = layer.weights.stride();
    const Activation activation = layer.activation;
    // The last tile overlaps the one before. If there are too few pixels, each fills a tile.
    const int distinct = count < kTilePixels ? 1 : kTilePixels;
    const ptrdiff_t gap = count < kTilePixels ? 0 : 1;
    for (int pixel = 0; pixel < count; pixel += distinct) {
        const ptrdiff_t start = std::min(pixel, count - distinct);
        for (int first = 0; first < layer.weights.width(); first += kGroupChannels) {
            const float *weights = layer.weights.data() + first;
            Tile tile(weights + std::ssize(offsets) * stride);
            for (const ptrdiff_t offset : offsets) {
                tile.add(in + start * step + offset, gap * step, weights);
                weights += stride;
            }
            tile.forEachSum([&](Vector sum, int index, int channel) HWY_ATTR {
                hn::Store(activate(sum, activation), kChannels,
                          out + (start + index * gap) * stride + first + channel);
            });
        }
    }
}

void depthwiseRow(const FeatureMap &input, const MobileConvolution &layer, int y, int width,
                  float *out)
{
    const ptrdiff_t stride = input.samples.stride();
    const ptrdiff_t rowStride = stride * input.size.width;
    const int side = layer.side;
    const int channels = input.channels();
    const Activation activation = layer.activation;
    const int top = y * layer.stride - layer.padding.top;
    const int firstRow = std::max(-top, 0);
    const int rows = std::min(side, input.size.height - top) - firstRow;
    for (int x = 0; x < width; ++x, out += stride) {
        const int left = x * layer.stride - layer.padding.left;
        const int firstColumn = std::max(-left, 0);
        const ptrdiff_t run = (std::min(side, input.size.width - left) - firstColumn) * stride;
        const float *in =
            input.samples.row((top + firstRow) * input.size.width + left + firstColumn);
        const float *kernel = layer.weights.row(firstRow * side + firstColumn);
        const float *biases = layer.weights.row(side * side);
        for (int first = 0; first < channels; first += kGroupChannels) {
            Sums<1> sums(biases + first);
            for (ptrdiff_t row = 0; row < rows; ++row) {
                const float *from = in + row * rowStride + first;
                const float *weights = kernel + row * side * stride + first;
                for (ptrdiff_t at = 0; at < run; at += stride)
                    sums.addDepthwise(from + at, weights + at);
            }
            sums.forEachSum([&](Vector sum, int /*pixel*/, int channel) HWY_ATTR {
                hn::Store(activate(sum, activation), kChannels, out + first + channel);
            });
        }
    }
}

void averageKernel(const PlaneF &samples, float *out)
{
    const Vector scale = hn::Set(kChannels, 1 / static_cast<float>(samples.height()));
    for (int first = 0; first < samples.width(); first += kLanes) {
        Vector sum = hn::Zero(kChannels);
        for (int pixel = 0; pixel < samples.height(); ++pixel)
            sum = sum + hn::Load(kChannels, samples.row(pixel) + first);
        hn::Store(sum * scale, kChannels, out + first);
    }
}

void scaleKernel(const PlaneF &samples, const float *factors, float *out)
{
    const float *in = samples.data();
    const ptrdiff_t stride = samples.stride();
    for (const float *end = in + samples.paddedCount(); in != end; in += stride, out += stride)
        for (ptrdiff_t c = 0; c < stride; c += kLanes)
            hn::Store(hn::Load(kChannels, in + c) * hn::Load(kChannels, factors + c), kChannels,
                      out + c);
}

/// Writes a row twice as wide, which is a quarter of the way from `near` to `far`.
void doubleRow(const float *near, const float *far, int width, ptrdiff_t stride, float *out)
{
    const auto mix = [](Vector a, Vector b)
                         HWY_ATTR { return hn::MulAdd(b - a, hn::Set(kChannels, 0.25F), a); };
    for (ptrdiff_t c = 0; c < stride; c += kLanes) {
        const auto at = [&](ptrdiff_t x) HWY_ATTR {
            return mix(hn::Load(kChannels, near + x * stride + c),
                       hn::Load(kChannels, far + x * stride + c));
        };
        Vector centre = at(0);
        Vector before = centre;
        for (ptrdiff_t x = 0; x < width; ++x) {
            const Vector after = at(std::min<ptrdiff_t>(x + 1, width - 1));
            hn::Store(mix(centre, before), kChannels, out + 2 * x * stride + c);
            hn::Store(mix(centre, after), kChannels, out + (2 * x + 1) * stride + c);
            before = centre;
            centre = after;
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(denseKernel);
HWY_EXPORT(depthwiseRow);
HWY_EXPORT(averageKernel);
HWY_EXPORT(scaleKernel);
HWY_EXPORT(doubleRow);

FeatureMap convolveImage(std::span<const PlaneF> image, const MobileConvolution &layer)
{
    const Size size = image.front().size();
    const auto [left, top, right, bottom] = layer.padding;
    const int height = top + size.height + bottom;
    PlaneF stacked({left + size.width + right, height * static_cast<int>(image.size())}, 0);
    std::vector<ptrdiff_t> offsets;
    for (int c = 0; c < std::ssize(image); ++c) {
        paste(image[c], left, c * height + top, stacked);
        for (int tap = 0; tap < layer.side * layer.side; ++tap)
            offsets.push_back((c * height + tap / layer.side) * stacked.stride() +
                              tap % layer.side);
    }
    FeatureMap output(layer.outputSize(size), layer.weights.width());
    const auto kernel = HWY_DYNAMIC_DISPATCH(denseKernel);
    for (int y = 0; y < output.size.height; ++y)
        kernel(stacked.row(y * layer.stride), offsets, layer.stride, layer, output.size.width,
               output.samples.row(y * output.size.width));
    return output;
}

FeatureMap convolvePointwise(const FeatureMap &input, const MobileConvolution &layer)
{
    std::vector<ptrdiff_t> offsets(input.channels());
    std::iota(offsets.begin(), offsets.end(), 0);
    FeatureMap output(input.size, layer.weights.width());
    const auto kernel = HWY_DYNAMIC_DISPATCH(denseKernel);
    kernel(input.samples.data(), offsets, input.samples.stride(), layer, input.size.area(),
           output.samples.data());
    return output;
}

FeatureMap convolveDepthwise(const FeatureMap &input, const MobileConvolution &layer)
{
    FeatureMap output(layer.outputSize(input.size), input.channels());
    const auto [width, height] = output.size;
    for (int y = 0; y < height; ++y)
        HWY_DYNAMIC_DISPATCH(depthwiseRow)(input, layer, y, width, output.samples.row(y * width));
    return output;
}

FeatureMap globalAverage(const FeatureMap &input)
{
    FeatureMap output({1, 1}, input.channels());
    HWY_DYNAMIC_DISPATCH(averageKernel)(input.samples, output.samples.data());
    return output;
}

FeatureMap scaleChannels(const FeatureMap &input, const FeatureMap &factors)
{
    FeatureMap output(input.size, input.channels());
    HWY_DYNAMIC_DISPATCH(scaleKernel)(input.samples, factors.samples.data(), output.samples.data());
    return output;
}

FeatureMap doubleSize(const FeatureMap &input)
{
    const auto [width, height] = input.size;
    FeatureMap output({2 * width, 2 * height}, input.channels());
    const auto kernel = HWY_DYNAMIC_DISPATCH(doubleRow);
    for (int y = 0; y < 2 * height; ++y) {
        const int far = std::clamp(y / 2 + (y % 2 == 0 ? -1 : 1), 0, height - 1);
        kernel(input.samples.row(y / 2 * width), input.samples.row(far * width), width,
               input.samples.stride(), output.samples.row(y * 2 * width));
    }
    return output;
}

PlaneF depthToSpace(const FeatureMap &input)
{
    const auto [width, height] = input.size;
    PlaneF output({2 * width, 2 * height});
    for (int y = 0; y < 2 * height; ++y)
        for (int x = 0; x < width; ++x)
            std::copy_n(&input.samples.at(y % 2 * 2, y / 2 * width + x), 2, &output.at(2 * x, y));
    return output;
}

PlaneF sigmoid(const PlaneF &logits)
{
    const PlaneF small = expNeg(absDifference(logits, 0.0F), 1.0F);
    return max(greater(logits, 0.0F), small) / (small + 1.0F);
}

} // namespace mrf
#endif
