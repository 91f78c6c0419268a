// SPDX-License-Identifier: MIT

#include "object/sam/video_segmenter.h"

#include "image/downscale.h"
#include "image/warp.h"
#include "network/mobile_layers.h"

namespace mrf::sam {
namespace {

// Beside the seed. The published model keeps six, which makes a run half as long again.
constexpr size_t kRecentMemories = 2;
// A whole frame, and crops of it.
constexpr size_t kPromptedPictures = 3;
// The decoder's first mask is trusted if this much of its area survives a small change of
// threshold.
constexpr float kMinStability = 0.98F;
constexpr float kStabilityMargin = 0.05F;
// The logit that a mask stands for, when it is a prompt.
constexpr float kPromptLogit = 4;

int bestReading(const MaskDecoder::Output &output)
{
    const auto *best = std::ranges::max_element(output.masks.begin() + 1, output.masks.end(), {},
                                                &ObjectMask::quality);
    return static_cast<int>(best - output.masks.begin());
}

bool isStable(const PlaneF &logits)
{
    return sum(greater(logits, kStabilityMargin)) >=
           kMinStability * sum(greater(logits, -kStabilityMargin));
}

} // namespace

VideoSegmenter::VideoSegmenter(const Weights &model)
    : encoder_(model), prompts_(model), decoder_(model), memoryEncoder_(model), attention_(model),
      maskToPrompt_(model / "mask_downsample", 1, 1, 4, 4),
      noMemory_(model.matrix("no_memory_embedding", 1, kWidth))
{
}

std::vector<ObjectMask> VideoSegmenter::run(const ObjectRequest &request)
{
    const ObjectRequest::Header &header = request.header;
    const Precision precision = header.quantised != 0 ? Precision::Quantised : Precision::Float;
    if (header.task == ObjectRequest::Task::Segment)
        return segment(request, precision);
    if (header.task == ObjectRequest::Task::Seed) {
        seed(request, precision);
        return {};
    }
    const auto found = subjects_.find(header.subject);
    if (found == subjects_.end() || found->second.seed != header.seed ||
        16 * sideOf(found->second.bank.seed.features) != request.rgb[0].width())
        return {};
    return {track(request, precision, found->second)};
}

MaskDecoder::Output VideoSegmenter::decode(const ImageFeatures &features, Matrix embedding,
                                           std::span<const ObjectRequest::Prompt> prompts,
                                           const Matrix &mask)
{
    const int side = sideOf(embedding);
    if (positions_.height() != embedding.height())
        positions_ = prompts_.positions(side);
    return decoder_(prompts_.withMask(std::move(embedding), mask), positions_,
                    prompts_.tokens(prompts, 16 * side), features);
}

/// A further click on a picture then needs only the decoder.
const ImageFeatures &VideoSegmenter::encodeForPrompts(const ObjectRequest &request,
                                                      Precision precision)
{
    const auto known = std::ranges::find_if(prompted_, [&](const EncodedPicture &picture) {
        return picture.precision == precision && picture.rgb == request.rgb;
    });
    if (known != prompted_.end())
        prompted_.splice(prompted_.begin(), prompted_, known);
    else
        prompted_.push_front({request.rgb, precision, encoder_(request.rgb, precision)});
    if (prompted_.size() > kPromptedPictures)
        prompted_.pop_back();
    return prompted_.front().features;
}

std::vector<ObjectMask> VideoSegmenter::segment(const ObjectRequest &request, Precision precision)
{
    const ImageFeatures &features = encodeForPrompts(request, precision);
    Matrix mask;
    if (!request.mask.empty())
        mask = gridOf(
            (cropResize(request.mask, Roi::covering(request.mask.size(), 4)) / 127.5F - 1.0F) *
            kPromptLogit);
    const MaskDecoder::Output output =
        decode(features, plusRow(features.embedding, noMemory_), request.prompts, mask);
    std::vector<ObjectMask> masks(output.masks.begin(), output.masks.end());
    if ((request.prompts.size() == 1 && mask.empty()) || !isStable(masks[0].logits))
        masks[0] = masks[bestReading(output)];
    return masks;
}

void VideoSegmenter::seed(const ObjectRequest &request, Precision precision)
{
    const ImageFeatures features = encoder_(request.rgb, precision);
    const PlaneF mask = greater(toFloats(request.mask), 127.0F);
    const MaskDecoder::Output output =
        decode(features, features.embedding, {}, maskToPrompt_(gridOf(mask)));
    subjects_[request.header.subject] = {
        request.header.seed,
        {{memoryEncoder_(features.embedding, mask, precision), rowsOf(output.pointers, 0)}}};
}

ObjectMask VideoSegmenter::track(const ObjectRequest &request, Precision precision,
                                 SubjectMemory &subject)
{
    MemoryBank &bank = subject.bank;
    if (subject.last && request.header.keepsLast != 0) {
        const auto &[embedding, logits, pointer] = *subject.last;
        const PlaneF mask = sigmoid(upsampleBilinear(logits, request.rgb[0].size(), {}, 0.25F));
        bank.recent.push_front({memoryEncoder_(embedding, mask, precision), pointer});
        bank.recent.resize(std::min(bank.recent.size(), kRecentMemories));
        ++bank.sinceSeed;
    }
    ImageFeatures features = encoder_(request.rgb, precision);
    const MaskDecoder::Output output =
        decode(features, attention_(features.embedding, bank, precision), {}, {});
    const int best = bestReading(output);
    subject.last = {std::move(features.embedding), output.masks[best].logits,
                    rowsOf(output.pointers, best)};
    return output.masks[best];
}

} // namespace mrf::sam
