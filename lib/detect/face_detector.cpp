// SPDX-License-Identifier: MIT

#include "detect/face_detector.h"

#include "base/ramp.h"
#include "detect/probability_map.h"

namespace mrf {
namespace {

// Clutter gets few votes, and a face in a picture on the wall is small, as a fraction of the
// frame's shorter side. Neither is as large as a face that is close, which may get few votes too.
constexpr Ramp kVotes{40, 140};
constexpr Ramp kSize{0.1F, 0.2F};
constexpr Ramp kClose{0.3F, 0.4F};

} // namespace

DetectionResult FaceDetector::detect(const DetectionRequest &request,
                                     const std::stop_token & /*stop*/)
{
    const Size size = request.image[0].size();
    const auto side = static_cast<float>(std::min(size.width, size.height));
    DetectionResult result;
    for (const auto &[box, votes] : finder_->faces(request.image)) {
        const float width = static_cast<float>(box.width()) / side;
        const float likeness =
            std::max(std::min(kVotes(static_cast<float>(votes)), kSize(width)), kClose(width));
        if (!isCovered(box, request.known))
            result.candidates.push_back({Candidate::Kind::Face, box, {}, likeness});
    }
    return result;
}

} // namespace mrf
