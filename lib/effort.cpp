// SPDX-License-Identifier: MIT

#include "effort.h"

#include <array>

namespace mrf {
namespace {

// These make a scene of a quarter, a third and a half of 1080p's width.
constexpr std::array kEfforts{
    Effort{.scenePixels = 150'000, .window = {30'000, 9'000}, .plateBandPixels = 15'000},
    Effort{.scenePixels = 300'000, .window = {}, .plateBandPixels = 30'000},
    Effort{.scenePixels = 540'000, .window = {140'000}, .plateBandPixels = 30'000, .review = true}};

} // namespace

const Effort &effortOf(const Settings &settings)
{
    const Speed speed = settings.method == MethodKind::Adaptive ? settings.speed : Speed::Balanced;
    return kEfforts[static_cast<size_t>(speed)];
}

} // namespace mrf
