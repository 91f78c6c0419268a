// SPDX-License-Identifier: MIT

#pragma once

#include <bit>
#include <type_traits>

#include "image/frame.h"
#include "image/plane.h"

// Moving samples between planes and somebody else's frames.

namespace mrf {

/// A frame of 8-bit video to paint on.
struct Canvas {
    Size size;
    std::array<WritableComponent, 3> components;
    Colourimetry colourimetry;
};

using ByteColour = std::array<uint8_t, 3>;

/// The samples that show a full-range RGB colour.
ByteColour encodeColour(ByteColour rgb, const Colourimetry &colourimetry);

/// How many samples a component of a frame has.
template <typename Byte>
Size samplesOf(const ComponentView<Byte> &component, Size frame)
{
    return {(frame.width + component.shiftX) >> component.shiftX,
            (frame.height + component.shiftY) >> component.shiftY};
}

inline Component viewOf(const BytePlane &plane)
{
    return {plane.data(), plane.stride()};
}

inline Component viewOf(const WritableComponent &component)
{
    return {component.data, component.stride, component.pixelStep, component.shiftX,
            component.shiftY};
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

/// Between little-endian and the machine's own order.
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

/// Copies 8-bit samples into a planar component.
void copySamples(const Component &from, Size samples, const WritableComponent &to);

/// Copies little-endian 16-bit samples, shifted down, into a planar component of 8 or 16 bits.
void copyWideSamples(const Component &from, Size samples, int shift, const WritableComponent &to);

BytePlane readSamples(const Component &from, Size samples);
void writeSamples(const BytePlane &part, int left, int top, const WritableComponent &to);

/// The mean of a frame's alpha under each sample of a component.
BytePlane alphaUnder(const WritableComponent &component, const Component &alpha, Size frame);

} // namespace mrf
