// SPDX-License-Identifier: MIT

#pragma once

#include <list>

#include "object/sam/mask_decoder.h"
#include "object/sam/memory_attention.h"
#include "object/sam/prompt_encoder.h"

namespace mrf::sam {

/// The whole model, with a bounded memory for each subject. ObjectModel describes its answers.
class VideoSegmenter {
public:
    explicit VideoSegmenter(const Weights &model);

    std::vector<ObjectMask> run(const ObjectRequest &request);

private:
    /// An answer, which is encoded only if the next request says to keep it.
    struct LastAnswer {
        Matrix embedding;
        PlaneF logits;
        Matrix pointer;
    };

    struct SubjectMemory {
        int seed = 0;
        MemoryBank bank;
        std::optional<LastAnswer> last{};
    };

    struct EncodedPicture {
        std::array<PlaneU8, 3> rgb;
        Precision precision;
        ImageFeatures features;
    };

    const ImageFeatures &encodeForPrompts(const ObjectRequest &request, Precision precision);
    MaskDecoder::Output decode(const ImageFeatures &features, Matrix embedding,
                               std::span<const ObjectRequest::Prompt> prompts, const Matrix &mask);
    std::vector<ObjectMask> segment(const ObjectRequest &request, Precision precision);
    void seed(const ObjectRequest &request, Precision precision);
    ObjectMask track(const ObjectRequest &request, Precision precision, SubjectMemory &subject);

    ImageEncoder encoder_;
    PromptEncoder prompts_;
    MaskDecoder decoder_;
    MemoryEncoder memoryEncoder_;
    MemoryAttention attention_;
    Convolution maskToPrompt_;
    Matrix noMemory_;
    Matrix positions_;                   // of the last grid
    std::list<EncodedPicture> prompted_; // the last used first
    std::map<int, SubjectMemory> subjects_;
};

} // namespace mrf::sam
