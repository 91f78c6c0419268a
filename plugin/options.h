// SPDX-License-Identifier: MIT

#pragma once

#include "matte/shaping.h"
#include "seed.h"
#include "settings.h"
#include "support.h"
#include "tracker.h"

// The properties of mrfpropagate.

namespace mrf {

enum class Output { Alpha, Mask, Overlay };
enum class Fallback { Transparent, Opaque };

/// What the streaming thread copies once a frame.
struct Options {
    Settings tracking;
    Shaping shaping;
    Output output = Output::Alpha;
    Fallback fallback = Fallback::Transparent;
    bool blankHidden = false;
    bool interactive = false;
    guint threads = 1;
    guint modelInterval = 250; // milliseconds
};

enum Property : guint {
    PROP_MASK_LOCATION = 1,
    PROP_BOX,
    PROP_STROKES_LOCATION,
    PROP_AUTO_SEED,
    PROP_MODEL_LOCATION,
    PROP_MODEL_INTERVAL,
    PROP_MASK_MODE,
    PROP_INTERACTIVE,
    PROP_METHOD,
    PROP_SPEED_PRESET,
    PROP_N_THREADS,
    PROP_SUPERPIXELS,
    PROP_KERNEL_SIZE,
    PROP_OUTPUT,
    PROP_FALLBACK,
    PROP_BLANK_HIDDEN,
    PROP_FEATHER,
    PROP_GROW,
    PROP_INVERT,
    PROP_STATE,
    PROP_CONFIDENCE,
};

void installProperties(GObjectClass *object);

/// Both return false for a property that is not one of the options.
bool setOption(Options &options, guint property, const GValue *value);
bool getOption(const Options &options, guint property, GValue *value);

const char *nameOf(TrackingState state);

} // namespace mrf
