// SPDX-License-Identifier: MIT

#include "seed/face_detector.h"

#include <filesystem>

#include <opencv2/core/version.hpp>
#if CV_VERSION_MAJOR >= 5
#include <opencv2/xobjdetect.hpp>
#else
#include <opencv2/objdetect.hpp>
#endif

#include "image/arithmetic.h"
#include "image/reduce.h"

namespace mrf {
namespace {

// The first finds candidates, and all vote on each.
constexpr std::array kCascades{MRF_CASCADE_DIR "/haarcascade_frontalface_alt2.xml",
                               MRF_CASCADE_DIR "/haarcascade_frontalface_default.xml",
                               MRF_CASCADE_DIR "/haarcascade_profileface.xml"};
// A scene of more pixels than this is reduced by this step, to bound the time of a search.
constexpr float kFacePixels = 240'000;
constexpr float kReducedStep = 1.5F;
// Faces are looked for from this share of the shorter side upwards, in these steps of size.
constexpr int kFacesPerSide = 14;
constexpr double kScaleStep = 1.2;
// A candidate is looked at closely, with this share of its width round it, at this size and from
// and to these. Clutter that fools one cascade at one scale gets few votes there.
constexpr float kCloseUpMargin = 0.3F;
constexpr int kCloseUpSide = 64;
constexpr int kCloseUpLeast = 28;
constexpr int kCloseUpMost = 56;
constexpr double kCloseUpStep = 1.05;
// A face has this many in all, this many from the other cascades, and this share of the best one's.
constexpr size_t kLeastVotes = 20;
constexpr size_t kLeastSeconded = 4;
constexpr float kLeastVoteShare = 0.4F;
// Bounds the time spent on close-ups.
constexpr size_t kMostCandidates = 8;
// Skin of any shade is redder than it is blue. A face is let off if it has no colour at all.
constexpr float kLeastRedness = -1;

/// OpenCV keeps a loop within another of its loops off its thread pool. So the search stays on this
/// thread, with no change to the thread count of the whole process.
template <typename... Arguments>
void detect(cv::CascadeClassifier &classifier, Arguments &&...arguments)
{
    cv::parallel_for_({0, 1},
                      [&](const cv::Range &) { classifier.detectMultiScale(arguments...); });
}

cv::Mat matOf(BytePlane &plane)
{
    return {plane.height(), plane.width(), CV_8U, plane.data(),
            static_cast<size_t>(plane.stride())};
}

/// Judges by the middle of the face, which holds no hair and no background.
bool couldBeSkin(const BytePicture &scene, const Box &face)
{
    const Box middle = face.grown(-face.width() / 4);
    const Field redness = toField(crop(scene[2], middle)) - toField(crop(scene[1], middle));
    return sum(redness) > kLeastRedness * middle.size().area();
}

} // namespace

struct FaceDetector::Cascade {
    std::array<cv::CascadeClassifier, kCascades.size()> classifiers;

    cv::CascadeClassifier &classifier(size_t index);
    /// None for what is not a face.
    size_t votesFor(const BytePlane &luma, const Box &face);
};

/// Loads it on first use. Loading takes longer than all the rest of a pipeline's start, and a live
/// stream does not wait for a search.
cv::CascadeClassifier &FaceDetector::Cascade::classifier(size_t index)
{
    if (classifiers[index].empty() && !classifiers[index].load(kCascades[index]))
        throw std::runtime_error(std::string("OpenCV cannot load ") + kCascades[index]);
    return classifiers[index];
}

size_t FaceDetector::Cascade::votesFor(const BytePlane &luma, const Box &face)
{
    const Box around = face.grown(static_cast<int>(kCloseUpMargin * face.width()));
    BytePlane closeUp = resize(crop(luma, around), {kCloseUpSide, kCloseUpSide});
    cv::Mat picture = matOf(closeUp);
    size_t votes = 0;
    size_t seconded = 0;
    for (size_t index = 0; index < kCascades.size(); ++index) {
        for (int side = 0; side < 2; ++side) {
            std::vector<cv::Rect> found;
            detect(classifier(index), picture, found, kCloseUpStep, 0, 0,
                   cv::Size(kCloseUpLeast, kCloseUpLeast), cv::Size(kCloseUpMost, kCloseUpMost));
            votes += found.size();
            seconded += index == 0 ? 0 : found.size();
            cv::flip(picture, picture, 1);
        }
    }
    return votes >= kLeastVotes && seconded >= kLeastSeconded ? votes : 0;
}

FaceDetector::FaceDetector() : cascade_(std::make_unique<Cascade>())
{
    for (const char *path : kCascades)
        if (!std::filesystem::exists(path))
            throw std::runtime_error(std::string("OpenCV's ") + path +
                                     " is missing; Debian has it in opencv-data");
}

FaceDetector::~FaceDetector() = default;

Box FaceDetector::largestFace(const BytePicture &scene)
{
    const Size size = scene[0].size();
    const Viewport view = Viewport::covering(size, size.area() > kFacePixels ? kReducedStep : 1);
    BytePlane luma = toBytes(sample(scene[0], view));
    const int least = std::min(view.size.width, view.size.height) / kFacesPerSide;
    std::vector<cv::Rect> found;
    detect(cascade_->classifier(0), matOf(luma), found, kScaleStep, 1, 0, cv::Size(least, least));
    // OpenCV promises no order.
    std::ranges::sort(found, {}, [](const cv::Rect &r) { return std::tuple(-r.width, r.y, r.x); });
    found.resize(std::min(found.size(), kMostCandidates));

    std::vector<std::pair<Box, size_t>> faces;
    size_t best = 0;
    for (const cv::Rect &rect : found) {
        const Box face = view.toScene(Box{rect.x, rect.y, rect.br().x, rect.br().y});
        const size_t votes = couldBeSkin(scene, face) ? cascade_->votesFor(scene[0], face) : 0;
        faces.emplace_back(face, votes);
        best = std::max(best, votes);
    }
    for (const auto &[face, votes] : faces)
        if (votes > kLeastVoteShare * best)
            return face;
    return {};
}

} // namespace mrf
