// SPDX-License-Identifier: MIT

#include "propagate/detector_loader.h"

#include "detect/face_detector.h"
#include "detect/model_detector.h"
#include "detect/motion_detector.h"
#include "detect/person_detector.h"
#include "detect/roi_detector.h"
#include "propagate/installed_model.h"

namespace mrf {

DetectorLoader::DetectorLoader(GstElement *element)
    : element_(element), modelFile_(element, "model", [this](const std::string &path, int) {
          auto model = std::make_shared<OnnxSegmenter>(path);
          state_.with([&](State &state) {
              state.parts.usersModel.swap(model);
              // Set only here, so that a failed load in mid-stream changes nothing.
              if (state.started && state.parts.kind != AutoSeed::Person)
                  state.parts.kind = AutoSeed::Model;
          });
      })
{
}

void DetectorLoader::setKind(AutoSeed kind)
{
    const bool started = state_.with([kind](State &state) {
        state.parts.kind = kind;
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
            state.parts.usersModel.reset();
        if (cleared && state.parts.kind == AutoSeed::Model)
            state.parts.kind = AutoSeed::None;
        else if (!cleared && !state.started && state.parts.kind != AutoSeed::Person)
            state.parts.kind = AutoSeed::Model;
    });
    modelFile_.set(value);
    if (const State state = state_.get(); state.started && state.parts.kind == AutoSeed::Person)
        prepare(GST_MESSAGE_WARNING);
}

bool DetectorLoader::Parts::needsFaces() const
{
    return kind == AutoSeed::Face || (kind == AutoSeed::Person && !usersModel && !personModel);
}

std::shared_ptr<Detector> DetectorLoader::Parts::assemble() const
{
    if (needsFaces())
        return faces ? std::make_shared<FaceDetector>(faces) : nullptr;
    if (kind == AutoSeed::Motion)
        return std::make_shared<MotionDetector>();
    if (kind == AutoSeed::Roi)
        return std::make_shared<RoiDetector>();
    Segmenter segmenter([model = usersModel ? usersModel : personModel,
                         input = usersModel ? scaling : ModelInput::Unit](
                            const Image3U8 &image,
                            const std::stop_token &stop) { return model->run(image, input, stop); },
                        usersModel != nullptr);
    if (kind == AutoSeed::Person)
        return std::make_shared<PersonDetector>(std::move(segmenter), faces);
    return kind == AutoSeed::Model && usersModel
               ? std::make_shared<ModelDetector>(std::move(segmenter))
               : nullptr;
}

std::shared_ptr<Detector> DetectorLoader::detector(ModelInput scaling)
{
    return state_.with([scaling](State &state) {
        state.parts.scaling = scaling;
        if (state.assembled != state.parts) {
            state.detector = state.parts.assemble();
            state.assembled = state.parts;
        }
        return state.detector;
    });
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
        const AutoSeed kind = state.parts.kind;
        state = {};
        state.parts.kind = kind;
    });
}

/// Loads the installed model if it is needed. If it cannot, it warns once.
void DetectorLoader::loadPersonModel()
{
    const State before = state_.get();
    if (before.parts.kind != AutoSeed::Person || before.parts.usersModel ||
        before.parts.personModel)
        return;
    const std::filesystem::path path = findInstalledModel(kPersonModelFile);
    std::string problem = "The person model is not installed";
    try {
        if (!path.empty())
            return state_.with([model = std::make_shared<OnnxSegmenter>(path)](State &state) {
                state.parts.personModel = model;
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
             "the model, run: mrf-get-model person",
             problem.c_str()),
            (nullptr));
}

/// Loads the detector for the current kind, or posts a message that says why it cannot.
bool DetectorLoader::prepare(GstMessageType severity)
{
    try {
        loadPersonModel();
        const Parts parts = state_.get().parts;
        if (parts.kind == AutoSeed::Model && !parts.usersModel)
            throw std::runtime_error("auto-seed=model needs a model-location");
        // The person model can do without faces.
        if (!parts.faces &&
            (parts.needsFaces() || (parts.kind == AutoSeed::Person && FaceFinder::isInstalled())))
            state_.with([faces = std::make_shared<FaceFinder>()](State &state) {
                state.parts.faces = faces;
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
