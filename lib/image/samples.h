// SPDX-License-Identifier: MIT

#pragma once

#include <bit>
#include <type_traits>

#include "base/thread_pool.h"
#include "image/frame.h"
#include "image/plane.h"

// Copies samples between planes and externally owned frames.

namespace mrf {

/// A writable video frame.
struct MutableFrameView {
    Size size;
    std::array<WritableComponent, 3> components;
    Colourimetry colourimetry;
};

/// A frame that is to be made opaque as it is written.
struct OpaqueFrameView {
    MutableFrameView canvas;
    WritableComponent alphaOrPadding{}; // 8-bit samples that are to be 255, if its data is not null
};

// A strip of this many rows justifies a parallel task, and stays in the cache between passes.
constexpr int kStripRows = 32;

/// How many samples a component of a frame has.
template <typename Byte>
Size samplesOf(const ComponentView<Byte> &component, Size frame)
{
    return {(frame.width + component.shiftX) >> component.shiftX,
            (frame.height + component.shiftY) >> component.shiftY};
}

inline Component viewOf(const PlaneU8 &plane)
{
    return {plane.data(), plane.stride()};
}

inline Component viewOf(const WritableComponent &component)
{
    return {component.data, component.stride, component.pixelStep, component.shiftX,
            component.shiftY};
}

/// Three planes of one size, as a frame.
inline FrameView viewOf(const Image3U8 &image, const Colourimetry &colourimetry)
{
    return {image[0].size(), {viewOf(image[0]), viewOf(image[1]), viewOf(image[2])}, colourimetry};
}

inline MutableFrameView canvasOf(Image3U8 &image, const Colourimetry &colourimetry)
{
    const auto view = [](PlaneU8 &plane) {
        return WritableComponent{plane.data(), plane.stride()};
    };
    return {image[0].size(), {view(image[0]), view(image[1]), view(image[2])}, colourimetry};
}

/// The view that starts at frame pixel (left, top), which must be even along subsampled axes.
template <typename Byte>
ComponentView<Byte> fromPixel(ComponentView<Byte> component, int left, int top)
{
    component.data = component.row(top >> component.shiftY) +
                     ptrdiff_t{left >> component.shiftX} * component.pixelStep;
    return component;
}

template <typename Byte>
ComponentView<Byte> fromRow(const ComponentView<Byte> &component, int top)
{
    return fromPixel(component, 0, top);
}

/// Calls visit(top, size) in parallel for strips of a frame that are at most `rows` high.
template <typename Visit>
void forEachStrip(Size frame, int rows, Visit visit)
{
    parallelFor((frame.height + rows - 1) / rows, [&](int index) {
        const int top = index * rows;
        visit(top, Size{frame.width, std::min(rows, frame.height - top)});
    });
}

/// Calls `loop` with a pixel step as a constant, which lets the compiler vectorise it.
template <typename Loop>
void withConstantStep(int pixelStep, Loop loop)
{
    if (pixelStep == 1)
        loop(std::integral_constant<ptrdiff_t, 1>());
    else if (pixelStep == 2)
        loop(std::integral_constant<ptrdiff_t, 2>());
    else if (pixelStep == 3)
        loop(std::integral_constant<ptrdiff_t, 3>());
    else
        loop(std::integral_constant<ptrdiff_t, 4>());
}

/// Converts between little-endian and native byte order.
constexpr uint16_t littleEndian(uint16_t sample)
{
    return std::endian::native == std::endian::little ? sample : std::rotl(sample, 8);
}

inline uint16_t loadWide(const uint8_t *bytes)
{
    uint16_t sample = 0;
    std::memcpy(&sample, bytes, sizeof(sample));
    return littleEndian(sample);
}

inline void storeWide(int value, uint8_t *bytes)
{
    const uint16_t sample = littleEndian(static_cast<uint16_t>(value));
    std::memcpy(bytes, &sample, sizeof(sample));
}

constexpr int bytesPerSample(int depth)
{
    return depth > 8 ? 2 : 1;
}

// Planes and strips hold bytes, so that samples of any depth are moved alike.
inline Size bytesOf(Size samples, int depth)
{
    return {samples.width * bytesPerSample(depth), samples.height};
}

template <typename Byte>
ComponentView<Byte> bytesOf(ComponentView<Byte> component, int depth)
{
    component.pixelStep /= bytesPerSample(depth);
    return component;
}

inline void storeSample(int value, int depth, uint8_t *row, ptrdiff_t x)
{
    if (depth > 8)
        storeWide(value, row + 2 * x);
    else
        row[x] = static_cast<uint8_t>(value);
}

/// Copies 8-bit samples between two components, of which at least one is planar. It touches no byte
/// beyond a row's last sample.
void copySamples(const Component &from, Size samples, const WritableComponent &to);

/// Copies four planar components into the four bytes of packed pixels, in one pass.
void packSamples(const std::array<Component, 4> &from, Size samples,
                 const std::array<WritableComponent, 4> &to);

/// The same for packed 4:2:2, such as YUY2.
void packPairs(const Image3U8 &from, const std::array<WritableComponent, 3> &to);

/// Copies little-endian 16-bit samples, shifted down, into a planar component of 8 or 16 bits.
void copyWideSamples(const Component &from, Size samples, int shift, const WritableComponent &to);

/// Writes the bytes of three components, from frame row `top` on. Deep ones must be planar.
void writeStrip(const Image3U8 &samples, int depth, int top, const OpaqueFrameView &target);

/// Constant alpha, for frames of any supported width.
Component flatKey(bool opaque);

PlaneU8 readSamples(const Component &from, Size samples);

/// The bytes of samples that all have this level.
PlaneU8 flatSamples(int level, int depth, Size samples);

/// The mean of a frame's alpha under each sample of a component.
PlaneU8 alphaUnder(const Component &component, const Component &alpha, Size frame);

} // namespace mrf
