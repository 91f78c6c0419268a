// SPDX-License-Identifier: MIT

#pragma once

#include <array>

#include "image/search_region.h"

namespace mrf {

constexpr int kMaxSubjects = 16;

enum class MethodKind { Adaptive, Classic };

enum class Speed { Fast, Balanced, Best };

struct ClassicSettings {
    /// The approximate number of superpixels per frame, as in the paper.
    int superpixels = 1000;
    /// The colour distance, |dY| + 2|dU| + 2|dV| in 8-bit levels, that weakens a path by 1/e.
    float kernelSize = 2;

    bool operator==(const ClassicSettings &) const = default;
};

struct Settings {
    MethodKind method = MethodKind::Adaptive;
    Speed speed = Speed::Balanced;
    ClassicSettings classic;
    int maxSubjects = 1;

    bool operator==(const Settings &) const = default;
};

/// The per-frame work limits of a speed preset.
struct PresetParams {
    /// The most pixels that a large frame is downscaled to. Finer detail is left to the matte.
    int workingPixels;
    SearchBudget region;
    /// How much of the background model is updated in one frame.
    int plateBandPixels;
    /// The frames from one match with a reference frame to the next.
    int framesPerMatch;
    /// The most frames of a slow subject that are warped between two that are solved.
    int warpedFrames;
    /// Whether the network also runs on the mirror image, and the two results are averaged.
    bool alsoMirrored = false;
};

inline const PresetParams &presetOf(const Settings &settings)
{
    // These give a quarter, a third and a half of 1080p's width.
    static constexpr std::array kPresets{PresetParams{150'000, {30'000, 9'000}, 15'000, 4, 3},
                                         PresetParams{300'000, {54'000, 24'000}, 20'000, 2, 2},
                                         PresetParams{540'000, {140'000}, 30'000, 1, 0, true}};
    const Speed speed = settings.method == MethodKind::Adaptive ? settings.speed : Speed::Balanced;
    return kPresets[static_cast<size_t>(speed)];
}

} // namespace mrf
