// SPDX-License-Identifier: MIT

#include "detector_loader.h"

namespace mrf {

DetectorLoader::DetectorLoader(GstElement *element)
    : element_(element), modelFile_(element, "model", [this](const std::string &path, bool) {
          auto model = std::make_shared<OnnxSegmenter>(path);
          state_.with([&](State &state) {
              state.config.model.swap(model);
              // Set only here, so that a failed load in mid-stream changes nothing.
              if (state.started)
                  state.config.kind = AutoSeed::Model;
          });
      })
{
}

void DetectorLoader::setKind(AutoSeed kind)
{
    const bool started = state_.with([kind](State &state) {
        state.config.kind = kind;
        return state.started;
    });
    if (started)
        prepare(GST_MESSAGE_WARNING);
}

void DetectorLoader::setModelFile(const GValue *value)
{
    const char *path = g_value_get_string(value);
    const bool cleared = !path || !*path;
    state_.with([cleared](State &state) {
        if (cleared)
            state.config.model.reset();
        if (cleared && state.config.kind == AutoSeed::Model)
            state.config.kind = AutoSeed::None;
        else if (!cleared && !state.started)
            state.config.kind = AutoSeed::Model;
    });
    modelFile_.set(value);
}

bool DetectorLoader::start()
{
    if (!modelFile_.start())
        return false;
    state_.with([](State &state) { state.started = true; });
    return prepare(GST_MESSAGE_ERROR);
}

void DetectorLoader::stop()
{
    modelFile_.stop();
    state_.with([](State &state) {
        state.config.model.reset();
        state.config.faces.reset();
        state.started = false;
    });
}

/// Loads the detector for the current kind, or posts a message that says why it cannot.
bool DetectorLoader::prepare(GstMessageType severity)
{
    try {
        const AutoSeedConfig config = state_.get().config;
        if (config.kind == AutoSeed::Model && !config.model)
            throw std::runtime_error("auto-seed=model needs a model-location");
        if (config.kind == AutoSeed::Face && !config.faces)
            state_.with([faces = std::make_shared<FaceDetector>()](State &state) {
                state.config.faces = faces;
            });
        return true;
    } catch (const std::exception &error) {
        gst_element_message_full(element_, severity, GST_RESOURCE_ERROR,
                                 GST_RESOURCE_ERROR_SETTINGS,
                                 g_strdup_printf("Cannot look for a subject: %s.", error.what()),
                                 nullptr, __FILE__, GST_FUNCTION, __LINE__);
        return false;
    }
}

} // namespace mrf
