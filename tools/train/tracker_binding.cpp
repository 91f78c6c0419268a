// SPDX-License-Identifier: MIT

// C functions through which tracker.py drives the real Tracker, and records the network's inputs.

#include "binding.h"
#include <fcntl.h>

#include "detect/face_detector.h"
#include "detect/model/child_process.h"
#include "detect/model/network.h"
#include "detect/person_detector.h"
#include "image/samples.h"
#include "propagate/adaptive/adaptive_propagator.h"
#include "tracker.h"

namespace mrf {
namespace {

const std::string &termNames()
{
    static const std::string kNames = joinTerms(SubjectTrack::terms());
    return kNames;
}

} // namespace

constexpr float kModelSeconds = 0.25F; // the default of model-interval

struct RecordingTracker {
    std::vector<float> weights;
    bool recording = false;
    Roi view{};
    std::vector<PlaneF> inputs{};
    const AdaptivePropagator *propagator = nullptr;
    Tracker tracker{[this](const Settings & /*settings*/) {
        const NetworkWeights trained{termNames(), weights};
        auto made = std::make_unique<AdaptivePropagator>(
            UnaryWeights{trained, trained}, [this](const Roi &roi, std::span<const PlaneF> planes) {
                view = roi;
                if (recording)
                    inputs.assign(planes.begin(), planes.end());
            });
        propagator = made.get();
        return made;
    }};
};

extern "C" {

const char *mrfInputNames()
{
    return termNames().c_str();
}

/// `personModel` is the path for auto-seed=person, or null. Only the first path counts.
RecordingTracker *mrfNewTracker(const float *weights, int count, int speed, int seedFromFaces,
                                const char *personModel)
{
    auto *handle = new RecordingTracker{{weights, weights + count}};
    DetectionSettings detection;
    if (seedFromFaces != 0) {
        static const auto kFaces = std::make_shared<FaceFinder>();
        detection.detector = std::make_shared<FaceDetector>(kFaces);
    } else if (personModel) {
        static Network network(Descriptor(open(personModel, O_RDONLY | O_CLOEXEC)).get());
        const auto run = [](const Image3U8 &image, const std::stop_token & /*stop*/) {
            return network.run(image);
        };
        detection = {std::make_shared<PersonDetector>(Segmenter(run, false), nullptr),
                     kModelSeconds};
    }
    handle->tracker.configure({.speed = static_cast<Speed>(speed), .classic = {}}, detection);
    return handle;
}

void mrfFreeTracker(RecordingTracker *handle)
{
    delete handle;
}

/// `mask` and `guide` may be null, and `box` is x, y, width and height. `alpha` is written only
/// with a subject.
// NOLINTNEXTLINE(readability-non-const-parameter): it is written through a view
void mrfProcess(RecordingTracker *handle, const uint8_t *bgr, int width, int height,
                const uint8_t *mask, const uint8_t *guide, const int *box, int record,
                uint8_t *alpha)
{
    const Size size{width, height};
    const FrameView frame = viewOfBgr(bgr, size);
    handle->recording = record != 0;
    handle->inputs.clear();
    const Matte &matte =
        handle->tracker.process(frame, kFrameSeconds,
                                {.mask = mask ? readSamples({mask, width}, size) : PlaneU8(),
                                 .box = Box::of({box[2], box[3]}).moved(box[0], box[1]),
                                 .guide = guide ? readSamples({guide, width}, size) : PlaneU8()});
    if (!matte.alpha.empty())
        copySamples(viewOf(matte.alpha), size, {alpha, width});
}

/// Gives left, top, step, width and height. Frames must be small enough not to be downscaled.
int mrfRecordedRegion(const RecordingTracker *handle, int *region)
{
    const Roi &view = handle->view;
    std::ranges::copy(std::array{view.left, view.top, static_cast<int>(view.step), view.size.width,
                                 view.size.height},
                      region);
    return handle->inputs.empty() ? 0 : 1;
}

void mrfRecordedInputs(const RecordingTracker *handle, float scale, int8_t *out)
{
    for (const PlaneF &plane : handle->inputs)
        for (int y = 0; y < plane.height(); ++y)
            out = std::transform(
                plane.row(y), plane.row(y) + plane.width(), out, [scale](float value) {
                    // The offset makes truncation round to the nearest.
                    return static_cast<int8_t>(static_cast<int>(value * scale + 256.5F) - 256);
                });
}

/// Writes what the last frame's confidence was estimated from, and returns how many numbers that
/// is. There are none unless the subject is being tracked.
int mrfQualityFeatures(const RecordingTracker *handle, float *out, int capacity)
{
    if (handle->tracker.state() != TrackingState::Tracking)
        return 0;
    const std::vector<float> &features = handle->propagator->quality(0).features();
    const int count = std::min(static_cast<int>(features.size()), capacity);
    std::copy_n(features.begin(), count, out);
    return count;
}

} // extern "C"

} // namespace mrf
