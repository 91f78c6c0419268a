// SPDX-License-Identifier: MIT

#pragma once

#include "loaded_property.h"
#include "seed/scout.h"

namespace mrf {

/// The properties that find a subject by themselves, and the detectors that they need. Those are
/// loaded at start or on the caller's thread, so that the stream is not held up. Any thread may
/// call anything.
class AutoSeeder {
public:
    explicit AutoSeeder(GstElement *element);

    AutoSeed kind() const { return state_.get().how.kind; }
    void setKind(AutoSeed kind);
    const LoadedProperty &modelFile() const { return modelFile_; }
    void setModelFile(const GValue *value);

    bool start();
    void stop();

    /// For a frame of this size, with its metas.
    Scouting scouting(GstBuffer *frame, Size size) const;

private:
    struct State {
        Scouting how;
        bool started = false;
    };

    bool prepare(GstMessageType severity);

    GstElement *element_;
    Shared<State> state_;
    LoadedProperty modelFile_;
};

} // namespace mrf
