// SPDX-License-Identifier: MIT

#pragma once

#include "loaded_property.h"
#include "seed/auto_seeder.h"

namespace mrf {

/// Holds the `auto-seed` and `model-location` properties, and the detectors that they need. These
/// are loaded at start or on the caller's thread, so that the stream is not blocked. All methods
/// are thread-safe.
class DetectorLoader {
public:
    explicit DetectorLoader(GstElement *element);

    AutoSeed kind() const { return state_.get().config.kind; }
    void setKind(AutoSeed kind);
    const LoadedProperty &modelFile() const { return modelFile_; }
    void setModelFile(const GValue *value);

    bool start();
    void stop();

    AutoSeedConfig config() const { return state_.get().config; }

private:
    struct State {
        AutoSeedConfig config;
        bool started = false;
    };

    bool prepare(GstMessageType severity);

    GstElement *element_;
    Synchronized<State> state_;
    LoadedProperty modelFile_;
};

} // namespace mrf
