// SPDX-License-Identifier: MIT

#pragma once

#include "detect/model/model_input.h"
#include "matte/adjustments.h"
#include "propagate/settings.h"

namespace mrf {

enum class Output { Alpha, Mask, Overlay, Labels };
enum class Fallback { Transparent, Opaque };
enum class AlphaMode { Straight, Premultiplied };

/// The properties of mrfpropagate that the streaming thread copies once a frame.
struct Options {
    Settings tracking;
    MatteAdjustments adjustments;
    Output output = Output::Alpha;
    Fallback fallback = Fallback::Transparent;
    AlphaMode alphaMode = AlphaMode::Straight;
    unsigned fadeIn = 0; // milliseconds
    bool enabled = true;
    bool blankHidden = false;
    bool despill = false;
    bool interactive = false;
    unsigned threads = 1;
    unsigned modelInterval = 250; // milliseconds
    unsigned objectModelInterval = 250;
    ModelInput modelInput = ModelInput::Unit;

    /// Whether the colours of an output with alpha are the input's.
    bool keepsFill() const
    {
        return output != Output::Overlay && alphaMode == AlphaMode::Straight && !blankHidden &&
               !despill;
    }
};

} // namespace mrf
