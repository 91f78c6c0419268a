// SPDX-License-Identifier: MIT

// C functions through which matting_examples.py records the inputs of the matting networks, and two
// kernels for sparse_network.py, which would be several times slower in PyTorch.

#include "binding.h"
#include "image/samples.h"
#include "matte/soften_seed.h"
#include "tracker.h"

namespace mrf {
namespace {

// Explicit vectors, since GCC does not vectorise these loops well.
using Quad = float __attribute__((vector_size(16), aligned(4), may_alias));
using Channels = std::array<float __attribute__((vector_size(16))), kSparseChannels / 4>;

const Quad *rowOf(const float *array, ptrdiff_t row)
{
    return reinterpret_cast<const Quad *>(array + row * kSparseChannels);
}

void addProduct(Channels &sum, const Quad *a, const Quad *b)
{
    for (size_t i = 0; i < sum.size(); ++i)
        sum[i] += a[i] * b[i];
}

} // namespace

struct MattingRecorder {
    std::vector<float> weights;
    std::vector<ActivePixels::Pixel> pixels{};
    MattingInputs inputs{};
    MattingNetwork network{{{}, weights},
                           [this](const ActivePixels &band, const MattingInputs &seen) {
                               pixels.assign(band.pixels().begin(), band.pixels().end());
                               inputs = seen;
                           }};
    const MaskPropagator *propagator = nullptr;
    Tracker tracker{[this](const Settings &settings) {
                        std::unique_ptr<MaskPropagator> made = makePropagator(settings);
                        propagator = made.get();
                        return made;
                    },
                    SoftEdge(network)};
};

extern "C" {

MattingRecorder *mrfNewRecorder(const float *weights, int count)
{
    return new MattingRecorder{{weights, weights + count}};
}

void mrfFreeRecorder(MattingRecorder *handle)
{
    delete handle;
}

/// `mask` may be null, and has half the frame's size, so that it is not kept as the matte. `grid`
/// gets the left, top and step of the band's pixels. Returns how many were recorded.
// NOLINTNEXTLINE(readability-non-const-parameter): it is written through a view
int mrfTrackAndRecord(MattingRecorder *handle, int speed, const uint8_t *bgr, int width, int height,
                      const uint8_t *mask, uint8_t *alpha, float *grid)
{
    const Size size{width, height};
    const Settings settings{.speed = static_cast<Speed>(speed), .classic = {}};
    handle->pixels.clear();
    handle->tracker.configure(settings);
    const Matte &matte = handle->tracker.process(
        viewOfBgr(bgr, size), kFrameSeconds,
        {.mask = mask ? readSamples({mask, width / 2}, {width / 2, height / 2}) : PlaneU8()});
    if (matte.alpha.empty())
        return 0;
    copySamples(viewOf(matte.alpha), size, {alpha, width});
    const Roi &view = handle->propagator->segmentation(0).view;
    const auto factor = static_cast<float>(workingFactor(size, presetOf(settings).workingPixels));
    const Point origin = view.origin() * factor;
    std::ranges::copy(std::array{origin.x, origin.y, view.step * factor}, grid);
    return static_cast<int>(handle->pixels.size());
}

int mrfSoftenAndRecord(MattingRecorder *handle, const uint8_t *bgr, int width, int height,
                       const uint8_t *mask)
{
    const Size size{width, height};
    softenSeed(downscale(viewOfBgr(bgr, size), 1), readSamples({mask, width}, size),
               handle->network);
    return static_cast<int>(handle->pixels.size());
}

/// Writes each pixel's x and y, and then planes: the colours, the features, and each line's
/// position and slope.
void mrfRecordedBand(const MattingRecorder *handle, int *pixels, float *planes)
{
    for (const auto [x, y] : handle->pixels)
        pixels = std::ranges::copy(std::array{x, y}, pixels).out;
    const auto write = [&](std::span<const PlaneF> some) {
        for (const PlaneF &plane : some)
            planes = std::copy_n(plane.data(), plane.width(), planes);
    };
    write(handle->inputs.colours);
    write(handle->inputs.features);
    for (const ColourLine &line : handle->inputs.lines) {
        write({&line.position, 1});
        write(line.slope);
    }
}

/// `neighbours` has nine numbers for each pixel, and the other arrays have a row of channels.
void mrfDepthwise(const int *neighbours, int count, const float *in, const float *kernel,
                  float *out)
{
    for (int pixel = 0; pixel < count; ++pixel, out += kSparseChannels) {
        Channels sum{};
        for (int tap = 0; tap < 9; ++tap)
            addProduct(sum, rowOf(in, *neighbours++), rowOf(kernel, tap));
        std::memcpy(out, sum.data(), sizeof(sum));
    }
}

void mrfDepthwiseKernelGradient(const int *neighbours, int count, const float *in,
                                const float *outGradient, float *kernelGradient)
{
    std::array<Channels, 9> sums{};
    for (int pixel = 0; pixel < count; ++pixel)
        for (Channels &sum : sums)
            addProduct(sum, rowOf(in, *neighbours++), rowOf(outGradient, pixel));
    std::memcpy(kernelGradient, sums.data(), sizeof(sums));
}

} // extern "C"

} // namespace mrf
