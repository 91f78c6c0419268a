// SPDX-License-Identifier: MIT

#pragma once

#include "loaded_property.h"
#include "object/object_model.h"

namespace mrf {

enum class ObjectModelUse { None, Seed, Track };

/// Holds the `object-model` and `object-model-location` properties, and the model. That is loaded
/// at start or on the caller's thread, so that the stream is not blocked. All methods are
/// thread-safe.
class ObjectModelLoader {
public:
    explicit ObjectModelLoader(GstElement *element);

    ObjectModelUse use() const { return state_.get().use; }
    void setUse(ObjectModelUse use);
    const LoadedProperty &file() const { return file_; }
    void setFile(const GValue *value);

    bool start();
    void stop();

    /// Null if it is not in use, or could not be loaded.
    std::shared_ptr<ObjectModel> model() const { return state_.get().model; }

private:
    struct State {
        ObjectModelUse use = ObjectModelUse::None;
        std::string path; // empty for the installed model
        std::shared_ptr<ObjectModel> model;
        bool started = false;
    };

    bool load(GstMessageType severity);

    GstElement *element_;
    Synchronized<State> state_;
    LoadedProperty file_;
};

} // namespace mrf
