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

    /// For `auto-seed=person`, this has the model to use, or else asks for faces.
    AutoSeedConfig config() const;

private:
    struct State {
        AutoSeedConfig config;
        std::shared_ptr<OnnxSegmenter> personModel; // the installed one
        bool started = false;
        bool warned = false; // about the person model
    };

    bool prepare(GstMessageType severity);
    void loadPersonModel();

    GstElement *element_;
    Synchronized<State> state_;
    LoadedProperty modelFile_;
};

} // namespace mrf
