// SPDX-License-Identifier: MIT

#include "matte/soften_seed.h"

#include "image/arithmetic.h"

namespace mrf {
namespace {

// Colours are sampled twice: close by for a sharp edge, and further out for a soft one.
constexpr std::array kNearDilations{1, 2, 4};
constexpr std::array kFarDilations{1, 2, 4, 8, 8, 8};
constexpr float kFarMixed = 5;
constexpr float kLumaScale = 20;

} // namespace

PlaneU8 softenSeed(const Image3U8 &picture, PlaneU8 mask, const MattingNetwork &network)
{
    PlaneU8 labels(mask.size());
    std::transform(mask.data(), mask.data() + mask.paddedCount(), labels.data(),
                   [](uint8_t alpha) { return alpha >> 7; });
    const BoundaryBand band = boundaryBandOf(labels, kSeedBandRadius);
    MattingInputs inputs{band.pixels.pack(picture), {}, {}};
    const PlaneF side = clampAbs(band.distance, 1.0F);
    inputs.features = {side, softsign(band.distance, 4.0F) * 2.0F};
    for (const LocalColours &local :
         {localColoursOf(band, inputs.colours, 1, kNearDilations),
          localColoursOf(band, inputs.colours, kFarMixed, kFarDilations)}) {
        inputs.addLines(local);
        for (const Image3F *mean : {&local.foreground, &local.background})
            inputs.features.push_back(softsign(inputs.colours[0] - (*mean)[0], kLumaScale) * 2.0F);
    }
    const PlaneF value = network(band.pixels, inputs).value;
    band.pixels.unpack(toBytes(max(value * side * 255.0F, 0.5F) * side + 127.5F), mask);
    return mask;
}

} // namespace mrf
