// SPDX-License-Identifier: MIT

#include "instructions.h"

#include <cstdlib>
#include <stdexcept>

#include <hwy/targets.h>
#include <opencv2/core/utility.hpp>
#include <unistd.h>

#include "base/simd_target.h"

namespace mrf::bench {
namespace {

constexpr const char *kOpenCvSwitch = "OPENCV_CPU_DISABLE";

/// OpenCV's names for what it would use beyond the cap, each with a comma.
std::string featuresBeyond(bool sse4)
{
    std::string names;
    for (int feature = 0; feature < CV_HARDWARE_MAX_FEATURE; ++feature) {
        const std::string name = cv::getHardwareFeatureName(feature);
        const bool beyond = sse4 ? name.starts_with("AVX") || name == "FMA3" || name == "FP16"
                                 : name.starts_with("AVX512");
        if (beyond && cv::checkHardwareSupport(feature))
            names += name + ',';
    }
    return names;
}

} // namespace

void capInstructions(const std::string &cap, char **arguments)
{
    if (cap != "avx2" && cap != "sse4")
        throw std::runtime_error("--cpu must be avx2 or sse4, not " + cap);
    if (!HWY_ARCH_X86)
        throw std::runtime_error("--cpu is for x86 processors");
    const bool sse4 = cap == "sse4";
    // Better targets have lower bits. DisableTargets would not last: Highway 1.0.3 undoes it
    // whenever it is asked for its targets.
    hwy::SetSupportedTargetsForTest(hwy::SupportedTargets() & -(sse4 ? HWY_SSE4 : HWY_AVX2));

    const std::string features = featuresBeyond(sse4);
    if (features.empty())
        return;
    if (std::getenv(kOpenCvSwitch))
        throw std::runtime_error("OpenCV still uses " + features + " whatever " + kOpenCvSwitch +
                                 " says");
    setenv(kOpenCvSwitch, features.c_str(), 1);
    execv("/proc/self/exe", arguments);
    throw std::runtime_error("cannot start again with " + std::string(kOpenCvSwitch));
}

std::string instructionsInUse()
{
    std::string openCv = "baseline";
    for (const int feature : {CV_CPU_NEON, CV_CPU_SSE4_2, CV_CPU_AVX2, CV_CPU_AVX512_SKX})
        if (cv::checkHardwareSupport(feature))
            openCv = cv::getHardwareFeatureName(feature);
    return std::string("Highway: ") + vectorTarget() + ", OpenCV: " + openCv;
}

} // namespace mrf::bench
