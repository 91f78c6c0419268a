// SPDX-License-Identifier: MIT

#include "matte/matting_network.h"

#include "image/arithmetic.h"

namespace mrf {
namespace {

enum Output : size_t { kOffsetOutput, kRateOutput, kFirstGain };

// Positions further out belong to neither colour, and say no more.
constexpr float kMaxPosition = 1.5F;
constexpr float kMinRate = 0.1F;
// The slope fades out over this distance below LinearAlpha::kCertain.
constexpr float kFadeWidth = 0.3F;

} // namespace

void MattingInputs::addLines(const LocalColours &local)
{
    for (ColourLine &line : std::array{euclideanLine(colours, local.foreground, local.background),
                                       discriminantLine(colours, local)}) {
        features.push_back(clampAbs(line.position * 2.0F, 2 * kMaxPosition));
        features.push_back(logRatio(line.separation + 1.0F, 12.0F) * 0.5F);
        lines.push_back(std::move(line));
    }
    // A colour far from the line is no mixture of the two.
    const PlaneF &position = lines[lines.size() - 2].position;
    const PlaneF alpha = clampAbs(position, 0.5F) + 0.5F;
    Image3F mixture = local.background;
    for (size_t c = 0; c < 3; ++c)
        addProduct(mixture[c], local.foreground[c] - local.background[c], alpha, 1);
    features.push_back(softsign(colourDistance(colours, mixture), 15.0F) * 4.0F - 1.0F);
}

LinearAlpha MattingNetwork::operator()(const ActivePixels &band, const MattingInputs &inputs) const
{
    if (observer_)
        observer_(band, inputs);
    const std::vector<ColourLine> &lines = inputs.lines;
    std::vector<PlaneF> outputs =
        network_(band, inputs.features, static_cast<int>(kFirstGain + 2 * lines.size()));
    PlaneF value = std::move(outputs[kOffsetOutput]);
    const PlaneF zero(band.packedSize(), 0);
    Image3F slope{zero, zero, zero};
    for (size_t i = 0; i < lines.size(); ++i) {
        addProduct(value, outputs[kFirstGain + i], clampAbs(lines[i].position, kMaxPosition), 1);
        for (size_t c = 0; c < 3; ++c)
            addProduct(slope[c], outputs[kFirstGain + lines.size() + i], lines[i].slope[c], 1);
    }
    value = clampAbs(std::move(value), LinearAlpha::kCertain);
    const PlaneF doubt =
        min((LinearAlpha::kCertain - absDifference(value, 0.0F)) * (1 / kFadeWidth), 1.0F);
    for (PlaneF &channel : slope)
        channel = std::move(channel) * doubt;
    return {std::move(value), std::move(slope),
            max(min(max(std::move(outputs[kRateOutput]), kMinRate), 1.0F), 1.0F - doubt)};
}

} // namespace mrf
