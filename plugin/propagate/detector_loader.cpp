// SPDX-License-Identifier: MIT

#include "propagate/detector_loader.h"

#include "base/module_directory.h"

namespace mrf {
namespace {

/// The first person model that exists, or an empty path.
std::filesystem::path findPersonModel()
{
    const std::filesystem::path name = "mrfpropagate/person.onnx";
    std::vector paths{moduleDirectory() / name.filename(), g_get_user_data_dir() / name};
    for (const char *const *directory = g_get_system_data_dirs(); *directory; ++directory)
        paths.push_back(*directory / name);
    paths.push_back(MRF_DATA_DIR / name);
    const auto found = std::ranges::find_if(
        paths, [](const auto &path) { return g_file_test(path.c_str(), G_FILE_TEST_EXISTS); });
    return found == paths.end() ? "" : *found;
}

} // namespace

DetectorLoader::DetectorLoader(GstElement *element)
    : element_(element), modelFile_(element, "model", [this](const std::string &path, bool) {
          auto model = std::make_shared<OnnxSegmenter>(path);
          state_.with([&](State &state) {
              state.config.model.swap(model);
              // Set only here, so that a failed load in mid-stream changes nothing.
              if (state.started && state.config.kind != AutoSeed::Person)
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
        else if (!cleared && !state.started && state.config.kind != AutoSeed::Person)
            state.config.kind = AutoSeed::Model;
    });
    modelFile_.set(value);
    if (const State state = state_.get(); state.started && state.config.kind == AutoSeed::Person)
        prepare(GST_MESSAGE_WARNING);
}

AutoSeedConfig DetectorLoader::config() const
{
    State state = state_.get();
    AutoSeedConfig &config = state.config;
    config.isUsersModel = config.model != nullptr;
    if (config.kind == AutoSeed::Person && !config.model) {
        config.model = state.personModel;
        config.kind = config.model ? AutoSeed::Person : AutoSeed::Face;
    }
    return config;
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
        state.personModel.reset();
        state.started = state.warned = false;
    });
}

/// Loads the installed model if it is needed. If it cannot, it warns once.
void DetectorLoader::loadPersonModel()
{
    const State before = state_.get();
    if (before.config.kind != AutoSeed::Person || before.config.model || before.personModel)
        return;
    const std::filesystem::path path = findPersonModel();
    std::string problem = "The person model is not installed";
    try {
        if (!path.empty())
            return state_.with([model = std::make_shared<OnnxSegmenter>(path)](State &state) {
                state.personModel = model;
            });
    } catch (const std::exception &error) {
        const GstPtr<char> name(g_filename_display_name(path.c_str()));
        problem =
            std::string("Could not read the person model \"") + name.get() + "\": " + error.what();
    }
    if (!state_.with([](State &state) { return std::exchange(state.warned, true); }))
        GST_ELEMENT_WARNING(
            element_, RESOURCE, NOT_FOUND,
            ("%s, so auto-seed=person looks for a face, which is less accurate. To get "
             "the model, run this in the plugin's sources: examples/get-model.sh "
             "~/.local/share/mrfpropagate/person.onnx",
             problem.c_str()),
            (nullptr));
}

/// Loads the detector for the current kind, or posts a message that says why it cannot.
bool DetectorLoader::prepare(GstMessageType severity)
{
    try {
        loadPersonModel();
        const AutoSeedConfig config = this->config();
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
