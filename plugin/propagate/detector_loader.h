// SPDX-License-Identifier: MIT

#pragma once

#include "detect/detector.h"
#include "detect/face_finder.h"
#include "detect/model/onnx_segmenter.h"
#include "loaded_property.h"

namespace mrf {

enum class AutoSeed { None, Face, Motion, Roi, Model, Person };

/// Holds the `auto-seed` and `model-location` properties, and the detectors that they need. These
/// are loaded at start or on the caller's thread, so that the stream is not blocked. All methods
/// are thread-safe.
class DetectorLoader {
public:
    explicit DetectorLoader(GstElement *element);

    AutoSeed kind() const { return state_.get().parts.kind; }
    void setKind(AutoSeed kind);
    const LoadedProperty &modelFile() const { return modelFile_; }
    void setModelFile(const GValue *value);

    bool start();
    void stop();

    /// The same one until a property changes. Null if there is none, or it could not be loaded.
    std::shared_ptr<Detector> detector(ModelInput scaling);

private:
    /// What a detector is made of.
    struct Parts {
        AutoSeed kind = AutoSeed::None;
        std::shared_ptr<OnnxSegmenter> usersModel;
        std::shared_ptr<OnnxSegmenter> personModel; // the installed one
        std::shared_ptr<FaceFinder> faces;
        ModelInput scaling = ModelInput::Unit; // for the user's model

        /// Without a model, `auto-seed=person` looks for faces.
        bool needsFaces() const;
        std::shared_ptr<Detector> assemble() const;
        bool operator==(const Parts &) const = default;
    };

    struct State {
        Parts parts;
        Parts assembled; // into `detector`
        std::shared_ptr<Detector> detector;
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
