// SPDX-License-Identifier: MIT

#include "detect/segmenter.h"

#include "image/arithmetic.h"

namespace mrf {
namespace {

constexpr float kEverything = 0.98F;
constexpr float kNothing = 0.0005F;

} // namespace

PlaneU8 Segmenter::run(const Image3U8 &image, const std::stop_token &stop)
{
    PlaneU8 map = model_(image, stop);
    if (checked_ && seen_ != Coverage::Part) {
        const float marked =
            sum(greater(toFloats(map), 127.0F)) / static_cast<float>(map.size().area());
        seen_ = std::max(seen_, marked > kEverything ? Coverage::Everything
                                : marked < kNothing  ? Coverage::Nothing
                                                     : Coverage::Part);
    }
    return map;
}

DetectionResult Segmenter::check(DetectionResult result)
{
    if (seen_ == Coverage::Everything)
        result = {};
    if (std::exchange(reported_, seen_) != seen_ && seen_ != Coverage::Part)
        result.fault = seen_ == Coverage::Everything ? DetectionResult::Fault::MarksEverything
                                                     : DetectionResult::Fault::MarksNothing;
    return result;
}

} // namespace mrf
