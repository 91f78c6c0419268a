// SPDX-License-Identifier: MIT

#include "network/convolution.h"

#include "base/thread_pool.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "network/convolution.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "network/tile-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

/// Calls accumulate(tile, x, weights) for each tile of one row of the output.
template <typename Accumulate>
HWY_INLINE void forEachTile(const Convolution &layer, int y, Tensor &output, Accumulate accumulate)
{
    const float *biases = layer.weights + layer.weightCount() - layer.outputs;
    const int width = output.size().width;
    for (int first = 0; first < layer.outputs;
         first += 2 * static_cast<int>(hn::Lanes(kHalfBlock))) {
        for (int x = 0; x < width; x += kTilePixels) {
            Tile tile(biases + first);
            accumulate(tile, x, layer.weights + first);
            tile.storeRectified(width - x, layer.outputs, output.at(x, y) + first);
        }
    }
}

} // namespace

void convolveRow(const Tensor &input, const Convolution &layer, int y, Tensor &output)
{
    const int reach = layer.side / 2;
    const int run = layer.side * layer.inputs; // one row of the kernel is contiguous in the input
    const ptrdiff_t step = ptrdiff_t{layer.stride} * layer.inputs;
    const ptrdiff_t outputs = layer.outputs;
    forEachTile(layer, y, output, [&](Tile &tile, int x, const float *weights) HWY_ATTR {
        for (int row = -reach; row <= reach; ++row) {
            const float *in = input.at(x * layer.stride - reach, y * layer.stride + row);
            for (const float *end = in + run; in != end; ++in, weights += outputs)
                tile.add(in, step, weights);
        }
    });
}

void convolvePlanesRow(std::span<const PlaneF> planes, const Convolution &layer, int y,
                       Tensor &output)
{
    const ptrdiff_t rowOffset = y * planes.front().stride();
    forEachTile(layer, y, output, [&](Tile &tile, int x, const float *weights) HWY_ATTR {
        for (const PlaneF &plane : planes) {
            tile.add(plane.data() + rowOffset + x, 1, weights);
            weights += layer.outputs;
        }
    });
}

void convolveToPlaneRow(const Tensor &input, const Convolution &layer, int y, float *out)
{
    const ptrdiff_t run = ptrdiff_t{3} * layer.inputs;
    const ptrdiff_t stride = input.stride();
    for (int x = 0; x < input.size().width; ++x) {
        const float *in = input.at(x - 1, y - 1);
        std::array<Vector, 3> sums;
        sums.fill(hn::Zero(kHalfBlock));
        for (ptrdiff_t i = 0; i < run; i += static_cast<ptrdiff_t>(hn::Lanes(kHalfBlock)))
            for (int row = 0; row < 3; ++row)
                sums[row] =
                    hn::MulAdd(hn::LoadU(kHalfBlock, in + row * stride + i),
                               hn::LoadU(kHalfBlock, layer.weights + row * run + i), sums[row]);
        out[x] = hn::GetLane(hn::SumOfLanes(kHalfBlock, sums[0] + sums[1] + sums[2])) +
                 layer.weights[3 * run];
    }
}

void addUpsampledRow(const Tensor &half, int y, Tensor &total)
{
    const int channels = total.channels();
    for (int x = 0; x < total.size().width; ++x) {
        const float *in = half.at(x / 2, y / 2);
        float *out = total.at(x, y);
        for (int c = 0; c < channels; c += static_cast<int>(hn::Lanes(kHalfBlock)))
            hn::StoreU(hn::LoadU(kHalfBlock, out + c) + hn::LoadU(kHalfBlock, in + c), kHalfBlock,
                       out + c);
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(convolveRow);
HWY_EXPORT(convolvePlanesRow);
HWY_EXPORT(convolveToPlaneRow);
HWY_EXPORT(addUpsampledRow);

namespace {

// The last tile of a row reads up to this many pixels beyond it, at a stride of 2.
constexpr int kSparePixels = 12;
constexpr int kRowsPerTask = 8;

template <typename Visit>
void forEachRow(int height, Visit visit)
{
    parallelFor((height + kRowsPerTask - 1) / kRowsPerTask, [&](int task) {
        for (int y = task * kRowsPerTask; y < std::min((task + 1) * kRowsPerTask, height); ++y)
            visit(y);
    });
}

} // namespace

Tensor::Tensor(Size size, int channels)
    : size_(size), channels_(channels),
      samples_({(size.width + 1 + kSparePixels) * channels, size.height + 2})
{
    std::fill_n(at(-1, -1), stride(), 0.0F);
    std::fill_n(at(-1, size.height), stride(), 0.0F);
    for (int y = 0; y < size.height; ++y) {
        std::fill_n(at(-1, y), channels, 0.0F);
        std::fill_n(at(size.width, y), kSparePixels * channels, 0.0F);
    }
}

Tensor convolve(const Tensor &input, const Convolution &layer)
{
    Tensor output(Roi::covering(input.size(), static_cast<float>(layer.stride)).size,
                  layer.outputs);
    const auto kernel = HWY_DYNAMIC_DISPATCH(convolveRow);
    forEachRow(output.size().height, [&](int y) { kernel(input, layer, y, output); });
    return output;
}

Tensor convolve(std::span<const PlaneF> planes, const Convolution &layer)
{
    Tensor output(planes.front().size(), layer.outputs);
    const auto kernel = HWY_DYNAMIC_DISPATCH(convolvePlanesRow);
    forEachRow(output.size().height, [&](int y) { kernel(planes, layer, y, output); });
    return output;
}

PlaneF convolveToPlane(const Tensor &input, const Convolution &layer)
{
    PlaneF output(input.size(), 0);
    const auto kernel = HWY_DYNAMIC_DISPATCH(convolveToPlaneRow);
    forEachRow(output.height(), [&](int y) { kernel(input, layer, y, output.row(y)); });
    return output;
}

void addUpsampled(const Tensor &half, Tensor &total)
{
    const auto kernel = HWY_DYNAMIC_DISPATCH(addUpsampledRow);
    forEachRow(total.size().height, [&](int y) { kernel(half, y, total); });
}

} // namespace mrf
#endif
