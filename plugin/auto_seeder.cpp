// SPDX-License-Identifier: MIT

#include "auto_seeder.h"

#include "subject_meta.h"

namespace mrf {

AutoSeeder::AutoSeeder(GstElement *element)
    : element_(element), modelFile_(element, "model", [this](const std::string &path, bool) {
          auto model = std::make_shared<Model>(path);
          state_.with([&](State &state) {
              state.how.model.swap(model);
              // One that fails to load in mid-stream changes nothing.
              if (state.started)
                  state.how.kind = AutoSeed::Model;
          });
      })
{
}

void AutoSeeder::setKind(AutoSeed kind)
{
    const bool started = state_.with([kind](State &state) {
        state.how.kind = kind;
        return state.started;
    });
    if (started)
        prepare(GST_MESSAGE_WARNING);
}

void AutoSeeder::setModelFile(const GValue *value)
{
    const char *path = g_value_get_string(value);
    const bool cleared = !path || !*path;
    state_.with([cleared](State &state) {
        if (cleared)
            state.how.model.reset();
        if (cleared && state.how.kind == AutoSeed::Model)
            state.how.kind = AutoSeed::None;
        else if (!cleared && !state.started)
            state.how.kind = AutoSeed::Model;
    });
    modelFile_.set(value);
}

bool AutoSeeder::start()
{
    if (!modelFile_.start())
        return false;
    state_.with([](State &state) { state.started = true; });
    return prepare(GST_MESSAGE_ERROR);
}

void AutoSeeder::stop()
{
    modelFile_.stop();
    state_.with([](State &state) {
        state.how.model.reset();
        state.how.faces.reset();
        state.started = false;
    });
}

Scouting AutoSeeder::scouting(GstBuffer *frame, Size size) const
{
    Scouting how = state_.get().how;
    if (how.kind == AutoSeed::Roi) {
        const Detection largest = largestDetection(frame, size);
        how.region = largest.box;
        how.regionIsFace = largest.isFace;
    }
    return how;
}

/// Loads what the present kind needs, or says why it cannot work.
bool AutoSeeder::prepare(GstMessageType severity)
{
    try {
        const Scouting how = state_.get().how;
        if (how.kind == AutoSeed::Model && !how.model)
            throw std::runtime_error("auto-seed=model needs a model-location");
        if (how.kind == AutoSeed::Face && !how.faces)
            state_.with([faces = std::make_shared<FaceDetector>()](State &state) {
                state.how.faces = faces;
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
