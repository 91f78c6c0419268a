// SPDX-License-Identifier: MIT

#pragma once

namespace mrf {

/// How RGB is scaled for a model: 0 to 1, -1 to 1, by ImageNet's mean and deviation, or 0 to 255.
enum class ModelInput { Unit, Signed, ImageNet, Bytes };

} // namespace mrf
