// SPDX-License-Identifier: MIT

#pragma once

#include "common/window.h"
#include "output.h"

namespace mrf::tools::camera {

/// A preview. What it mirrors or writes is in no other output.
struct WindowOutput : Output {
    void push(GstSample *sample, GstClockTime time) override { window.push(sample, time); }
    bool update() override { return window.update(); }
    void close() override { window.close(); }

    Window window{" Use --output, --pipewire or --loopback."};
};

} // namespace mrf::tools::camera
