// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/history_cue.h"

#include "image/connected_components.h"

namespace mrf {
namespace {

constexpr float kLabelSeconds = 1.5F;
constexpr float kAreaSeconds = 4;

float logAreaOf(const PlaneF &mask, const Roi &view)
{
    return std::log((sum(mask) + 1) * view.step * view.step);
}

} // namespace

void HistoryCue::init(const RoiFeatures &features, const UpdateLabels &targets)
{
    interrupt();
    logArea_ = logAreaOf(targets.labels, features.view);
    seededParts_ = std::max<size_t>(mainComponents(targets.labels).size(), 1);
}

void HistoryCue::addTerms(const FrameContext &frame, NetworkInputs &inputs)
{
    PlaneF labels = frame.warpedMask * 2.0F - 1.0F;
    const float rate = meanLabel_.empty() ? 1 : learningRate(frame.seconds, kLabelSeconds);
    meanLabel_ = max(frame.carry(meanLabel_, 0), 0.0F) * (1 - rate) + std::move(labels) * rate;
    inputs.set("history.meanLabel", meanLabel_);

    const float growth = logAreaOf(frame.warpedMask, frame.view) - logArea_;
    logArea_ += learningRate(frame.seconds, kAreaSeconds) * growth;
    inputs.set("history.growth", PlaneF(frame.view.size, 2 * growth));

    std::vector<Blob> parts = mainComponents(frame.warpedMask);
    if (parts.size() < seededParts_) {
        inputs.set("history.missingPart", PlaneF(frame.view.size, 1));
    } else if (parts.size() > seededParts_) {
        const PlaneF established = max(meanLabel_, 0.0F);
        std::ranges::stable_sort(parts, std::greater<>(),
                                 [&](const Blob &part) { return part.sumOf(established); });
        PlaneF extra(frame.view.size, 0);
        for (const Blob &part : std::span(parts).subspan(seededParts_))
            part.paint(extra, 2);
        inputs.set("history.extraPart", std::move(extra));
    }
}

} // namespace mrf
