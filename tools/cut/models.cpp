// SPDX-License-Identifier: MIT

#include "cut/models.h"

#include "common/program.h"
#include "cut/progress.h"
#include "detect/face_detector.h"
#include "detect/person_detector.h"
#include "image/samples.h"
#include "object/object_model_process.h"
#include "propagate/installed_model.h"

namespace mrf::tools::cut {
namespace {

// From one run of a model to the next.
constexpr float kObjectFrames = 4;
constexpr float kBestObjectFrames = 2;
constexpr float kPersonSeconds = 0.125F;

template <typename Model>
std::shared_ptr<Model> load(const std::filesystem::path &path, const std::string &name)
{
    try {
        return std::make_shared<Model>(path);
    } catch (const std::runtime_error &error) {
        checkNotCancelled();
        throw Failure("The " + name + " model \"" + path.string() + "\" cannot be read: " +
                      error.what() + ". To get it again, run: mrf-get-model " + name);
    }
}

void reportFailure(const char *cause)
{
    // Ctrl-C also ends the model's process.
    if (stopSignal() == 0)
        warn(std::string("A model has failed, and is started again: ") + cause + ".");
}

} // namespace

Models::Models(Quality quality, bool findsPeople) : quality_(quality)
{
    if (quality != Quality::Fast)
        loadObjectModel();
    if (findsPeople)
        loadPersonModel();
}

void Models::loadObjectModel()
{
    const std::filesystem::path path = findInstalledModel(kObjectModelFile);
    if (!kHaveObjectRunner)
        warn("This build cannot run the object model, which needs oneDNN, so the result is less "
             "accurate.");
    else if (path.empty())
        warn("The object model is not installed, so the result is less accurate. To get it, run: "
             "mrf-get-model object");
    else
        object_ = load<ObjectModelProcess>(path, "object");
}

void Models::loadPersonModel()
{
    const std::filesystem::path path = findInstalledModel(kPersonModelFile);
    if (path.empty())
        warn("The person model is not installed, so --person looks for a face, which is less "
             "accurate. To get the model, run: mrf-get-model person");
    else
        person_ = load<OnnxSegmenter>(path, "person");
    if (!person_ || FaceFinder::isInstalled())
        faces_ = std::make_shared<FaceFinder>();
}

Settings Models::settings(int subjects) const
{
    return {.speed = quality_ == Quality::Best ? Speed::Best : Speed::Balanced,
            .classic = {},
            .maxSubjects = subjects};
}

std::shared_ptr<Detector> Models::detector() const
{
    if (!person_)
        return std::make_shared<FaceDetector>(faces_);
    const auto run = [model = person_](const Image3U8 &image, const std::stop_token &stop) {
        return model->run(image, ModelInput::Unit, stop);
    };
    return std::make_shared<PersonDetector>(Segmenter(run, false), faces_);
}

std::unique_ptr<Tracker> Models::tracker(int people, float period) const
{
    auto tracker = std::make_unique<Tracker>();
    tracker->configure(
        settings(std::max(people, 1)),
        {.detector = people > 0 ? detector() : nullptr,
         .modelSeconds = kPersonSeconds,
         .onFailure = reportFailure},
        {.model = object_,
         .tracks = true,
         .seconds = period * (quality_ == Quality::Best ? kBestObjectFrames : kObjectFrames),
         .threads = 0,
         .onFailure = reportFailure});
    return tracker;
}

PlaneF Models::logitsOfBox(const Image3U8 &image, int factor, const Box &box) const
{
    if (!object_)
        return {};
    const FrameView frame = viewOf(image, {});
    try {
        return ObjectQueries(object_, objectQualityOf(settings(1).speed), 0, {})
            .voteOnBox({frame, {downscale(frame, factor), factor, 0}}, box);
    } catch (const std::runtime_error &error) {
        reportFailure(error.what());
        return {};
    }
}

} // namespace mrf::tools::cut
