// SPDX-License-Identifier: MIT

#include "propagate/object_model_loader.h"

#include "object/object_model_process.h"
#include "propagate/installed_model.h"

namespace mrf {

ObjectModelLoader::ObjectModelLoader(GstElement *element)
    : element_(element), file_(element, "object model", [this](const std::string &path, int) {
          state_.with([&](State &state) { state.path = path; });
      })
{
}

void ObjectModelLoader::setUse(ObjectModelUse use)
{
    std::shared_ptr<ObjectModel> unused; // ends its process outside the lock
    const bool isNeeded = state_.with([&](State &state) {
        state.use = use;
        if (use == ObjectModelUse::None)
            unused.swap(state.model);
        return state.started && !state.model;
    });
    if (isNeeded)
        load(GST_MESSAGE_WARNING);
}

void ObjectModelLoader::setFile(const GValue *value)
{
    state_.with([](State &state) { state.path.clear(); });
    file_.set(value);
    if (state_.get().started)
        load(GST_MESSAGE_WARNING);
}

bool ObjectModelLoader::start()
{
    if (!file_.start())
        return false;
    state_.with([](State &state) { state.started = true; });
    return load(GST_MESSAGE_ERROR);
}

void ObjectModelLoader::stop()
{
    file_.stop();
    state_.with([](State &state) {
        state.started = false;
        return std::exchange(state.model, nullptr);
    });
}

/// Posts a message if the model is needed and cannot be loaded. An earlier one then stays.
bool ObjectModelLoader::load(GstMessageType severity)
{
    const State before = state_.get();
    if (before.use == ObjectModelUse::None)
        return true;
    const std::string path =
        before.path.empty() ? findInstalledModel(kObjectModelFile).string() : before.path;
    const auto fail = [&](GstResourceError code, const std::string &text) {
        gst_element_message_full(element_, severity, GST_RESOURCE_ERROR, code,
                                 g_strdup(text.c_str()), nullptr, __FILE__, "load", __LINE__);
        return false;
    };
    const std::string advice = " To get the model, run: mrf-get-model object";
    if (!kHaveObjectRunner)
        return fail(GST_RESOURCE_ERROR_SETTINGS,
                    "This build of the plugin cannot run the object model, which needs oneDNN.");
    if (path.empty())
        return fail(GST_RESOURCE_ERROR_NOT_FOUND, "The object model is not installed." + advice);
    try {
        std::shared_ptr<ObjectModel> model = std::make_shared<ObjectModelProcess>(path);
        state_.with([&](State &state) {
            if (state.started && state.use != ObjectModelUse::None)
                state.model.swap(model);
        });
        return true;
    } catch (const std::exception &error) {
        const GstPtr<char> name(g_filename_display_name(path.c_str()));
        return fail(g_file_test(path.c_str(), G_FILE_TEST_EXISTS) ? GST_RESOURCE_ERROR_OPEN_READ
                                                                  : GST_RESOURCE_ERROR_NOT_FOUND,
                    std::string("Could not read the object model \"") + name.get() +
                        "\": " + error.what() + '.' + advice);
    }
}

} // namespace mrf
