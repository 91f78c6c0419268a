// SPDX-License-Identifier: MIT

#include "matte/soft_edge.h"

namespace mrf {
namespace {

constexpr std::array kColourDilations{1, 3};
// The scales of the softsigns that bound the features: in logits, and in levels of colour.
constexpr float kLogitScale = 4;
constexpr float kPlateScale = 20;
constexpr float kChangeScale = 10;
constexpr float kLumaScale = 20;

/// From -1 to 1: the mean of four samples under each pixel of the band.
PlaneF sampleAlpha(const PlaneU8 &alpha, const ActivePixels &band, const Roi &view)
{
    const auto samplesAlong = [&](int origin, int count, int limit) {
        std::vector<std::pair<int, int>> samples(count);
        const auto at = [&](int pixel, float fraction) {
            const float offset = (static_cast<float>(pixel) + fraction) * view.step;
            return std::clamp(origin + static_cast<int>(offset), 0, limit - 1);
        };
        for (int pixel = 0; pixel < count; ++pixel)
            samples[pixel] = {at(pixel, 0.26F), at(pixel, 0.74F)};
        return samples;
    };
    const auto columns = samplesAlong(view.left, view.size.width, alpha.width());
    const auto rows = samplesAlong(view.top, view.size.height, alpha.height());
    PlaneF sums = band.packEach([&](int x, int y) {
        const auto [left, right] = columns[x];
        const uint8_t *upper = alpha.row(rows[y].first);
        const uint8_t *lower = alpha.row(rows[y].second);
        return upper[left] + upper[right] + lower[left] + lower[right];
    });
    return std::move(sums) * (0.5F / 255) - 1.0F;
}

/// Adds a colour line whose background is the clean plate, and three features.
void addPlate(const ActivePixels &band, const Segmentation &segmentation, const LocalColours &local,
              MattingInputs &inputs)
{
    const PlaneF zero(band.packedSize(), 0);
    if (segmentation.plateConfidence.empty()) {
        inputs.features.insert(inputs.features.end(), 3, zero);
        inputs.lines.push_back({zero, {zero, zero, zero}, zero});
        return;
    }
    const PlaneF confidence = band.pack(segmentation.plateConfidence);
    const Image3F plate = band.pack(segmentation.plate);
    ColourLine line = euclideanLine(inputs.colours, local.foreground, plate);
    line.position = std::move(line.position) * confidence;
    for (PlaneF &channel : line.slope)
        channel = std::move(channel) * confidence;
    inputs.features.push_back(confidence * 2.0F);
    inputs.features.push_back(clampAbs(line.position * 2.0F, 3.0F));
    inputs.features.push_back(
        (softsign(colourDistance(inputs.colours, plate), kPlateScale) * 4.0F - 1.5F) * confidence);
    inputs.lines.push_back(std::move(line));
}

/// All but the features that compare this frame with the last.
MattingInputs inputsOf(const BoundaryBand &band, const Segmentation &segmentation, float step)
{
    const ActivePixels &pixels = band.pixels;
    MattingInputs inputs{pixels.pack(segmentation.picture), {}, {}};
    std::vector<PlaneF> &features = inputs.features;
    features.push_back(band.distance * 0.3F + clampAbs(band.distance, 0.4F));
    features.push_back(segmentation.logits.empty()
                           ? clampAbs(band.distance, 1.0F)
                           : softsign(pixels.pack(segmentation.logits), kLogitScale) * 2.0F);
    features.emplace_back(pixels.packedSize(), 2 / step - 1);

    const LocalColours local = localColoursOf(band, inputs.colours, 1, kColourDilations);
    inputs.addLines(local);
    features.push_back(
        softsign(inputs.colours[0] * 2.0F - local.foreground[0] - local.background[0],
                 2 * kLumaScale) *
        2.0F);
    addPlate(pixels, segmentation, local, inputs);
    return inputs;
}

} // namespace

TiledAlpha SoftEdge::matte(const FrameView &frame, int factor, const Segmentation &segmentation,
                           TiledAlpha last)
{
    const Roi &inWorking = segmentation.view;
    const Roi view{inWorking.left * factor, inWorking.top * factor,
                   inWorking.step * static_cast<float>(factor), inWorking.size};
    if (last.alpha.size() != frame.size) {
        last = {};
        last_.reset();
    }
    // Alpha is a function of colour, so the last frame's functions follow a small movement.
    if (segmentation.source == LabelSource::Unchanged && last_ && last_->upsampler.suits(frame))
        return last_->upsampler(frame, std::move(last));
    const PlaneU8 labels = toBytes(segmentation.labels);
    BoundaryBand band = boundaryBandOf(labels, kBandRadius);
    MattingInputs inputs = inputsOf(band, segmentation, view.step);
    inputs.features.push_back(last.alpha.empty() ? PlaneF(band.pixels.packedSize(), 0)
                                                 : sampleAlpha(last.alpha, band.pixels, view));
    addChange(band.pixels, view, inputs);
    GuidedUpsampler upsampler(frame, {view, labels, band.pixels, inputs.colours},
                              network_(band.pixels, inputs));
    last_ = {view, std::move(band.pixels), std::move(inputs.colours), std::move(upsampler)};
    return last_->upsampler(frame, std::move(last));
}

/// Adds three features: how much each colour has changed, and how far along two of the lines. A
/// pixel that the last band did not have counts as wholly changed.
void SoftEdge::addChange(const ActivePixels &band, const Roi &view, MattingInputs &inputs) const
{
    Image3F before = inputs.colours;
    PlaneF isNew(band.packedSize(), 1);
    const Point offset = last_ ? last_->view.fromParent(view.origin()) : Point();
    const auto dx = static_cast<int>(offset.x);
    const auto dy = static_cast<int>(offset.y);
    if (last_ && last_->view.step == view.step && offset.x == static_cast<float>(dx) &&
        offset.y == static_cast<float>(dy)) {
        const auto [width, height] = last_->view.size;
        for (int i = 1; i < band.count(); ++i) {
            const auto [x, y] = band.pixels()[i];
            const int number = *last_->band.numberAt(
                {std::clamp(x + dx, -1, width), std::clamp(y + dy, -1, height)});
            if (number == 0)
                continue;
            isNew.data()[i] = 0;
            for (size_t c = 0; c < 3; ++c)
                before[c].data()[i] = last_->colours[c].data()[number];
        }
    }
    inputs.features.push_back(
        max(softsign(colourDistance(inputs.colours, before), kChangeScale), isNew) * 4.0F - 1.0F);
    for (size_t c = 0; c < 3; ++c)
        before[c] = inputs.colours[c] - std::move(before[c]);
    for (const size_t line : {0, 1})
        inputs.features.push_back(softsign(inputs.lines[line].shiftBy(before), 0.5F) * 3.0F);
}

} // namespace mrf
