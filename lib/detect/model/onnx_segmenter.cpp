// SPDX-License-Identifier: MIT

#include "detect/model/onnx_segmenter.h"

#include "detect/model/model_process.h"

namespace mrf {

// OpenCV loads OpenBLAS if it is installed. No model needs its threads, which spin as they start,
// and for good under a memory limit.
OnnxSegmenter::OnnxSegmenter(const std::string &path)
    : process_(std::make_unique<ModelProcess>(
          ModelProcess::Program{"mrfpropagate-model-runner", "OpenCV", {"OPENBLAS_NUM_THREADS=1"}},
          path))
{
}

OnnxSegmenter::~OnnxSegmenter() = default;

PlaneU8 OnnxSegmenter::run(const Image3U8 &working, ModelInput scaling, const std::stop_token &stop)
{
    PlaneU8 probability;
    process_->run(
        [&](const ModelChannel &channel) {
            channel.send(std::to_string(static_cast<int>(scaling)));
            for (const PlaneU8 &plane : working)
                channel.send(plane);
        },
        [&](const ModelChannel &channel) { probability = channel.receivePlane(); }, stop);
    return probability;
}

} // namespace mrf
