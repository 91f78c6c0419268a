// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "base/geometry.h"

namespace mrf {

/// A non-owning view of one 8-bit component, planar or interleaved. No padding is assumed.
template <typename Byte>
struct ComponentView {
    Byte *data = nullptr;
    ptrdiff_t stride = 0;
    int pixelStep = 1; // bytes between samples, 1 to 4
    int shiftX = 0;    // 1 if subsampled
    int shiftY = 0;

    Byte *row(int y) const { return data + y * stride; }
};

using Component = ComponentView<const uint8_t>;
using WritableComponent = ComponentView<uint8_t>;

/// An affine map of colours: a row per output, holding three factors and an offset.
using ColourMatrix = std::array<std::array<float, 4>, 3>;

/// How samples encode colour.
struct Colourimetry {
    enum class Model { Yuv, Rgb, Grey };
    enum class Transfer { Bt1886, Srgb, Pq, Hlg };
    /// Those of BT.601 count as BT.709's, as they do in broadcasting.
    enum class Primaries { Bt709, Bt2020, DisplayP3 };

    Model model = Model::Yuv;
    bool fullRange = false;
    float kr = 0.299F; // luma coefficients, for Yuv
    float kb = 0.114F;
    Transfer transfer = Transfer::Bt1886;
    Primaries primaries = Primaries::Bt709;

    bool isHdr() const { return transfer == Transfer::Pq || transfer == Transfer::Hlg; }

    /// The maps between samples of `depth` bits, and non-linear R, G and B from 0 to 1.
    ColourMatrix toRgb(int depth) const;
    ColourMatrix fromRgb(int depth) const;
    /// The map to the limited-range BT.601 that the tracker works in.
    ColourMatrix toWorking() const;
    bool operator==(const Colourimetry &) const = default;
};

constexpr Colourimetry kSrgb{
    .model = Colourimetry::Model::Rgb, .fullRange = true, .transfer = Colourimetry::Transfer::Srgb};

/// A frame of video. A grey one repeats its component three times.
struct FrameView {
    Size size;
    std::array<Component, 3> components;
    Colourimetry colourimetry;
};

} // namespace mrf
