// SPDX-License-Identifier: MIT

#include "detect/face_detector.h"

#include <filesystem>
#include <fstream>
#include <sstream>
#include <tuple>

#include "detect/haar_search.h"
#include "image/arithmetic.h"
#include "image/downscale.h"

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
constexpr size_t kMinVotes = 20;
constexpr size_t kMinSeconded = 4;
constexpr float kMinVoteFraction = 0.4F;
// Bounds the time spent on close-ups.
constexpr size_t kMaxCandidates = 8;
// Skin of any shade is redder than it is blue. A face is let off if it has no colour at all.
constexpr float kMinRedness = -1;

void mirror(PlaneU8 &plane)
{
    for (int y = 0; y < plane.height(); ++y)
        std::reverse(plane.row(y), plane.row(y) + plane.width());
}

/// Judges by the middle of the face, which holds no hair and no background.
bool couldBeSkin(const Image3U8 &working, const Box &face)
{
    const Box middle = face.grown(-face.width() / 4);
    const PlaneF redness = toFloats(crop(working[2], middle)) - toFloats(crop(working[1], middle));
    return sum(redness) > kMinRedness * middle.size().area();
}

} // namespace

struct FaceDetector::Cascade {
    std::array<HaarCascade, kCascades.size()> classifiers;

    const HaarCascade &classifier(size_t index);
    /// None for what is not a face.
    size_t votesFor(const PlaneU8 &luma, const Box &face);
};

/// Loads it on first use. Loading takes longer than all the rest of a pipeline's start, and a live
/// stream does not wait for a search.
const HaarCascade &FaceDetector::Cascade::classifier(size_t index)
{
    if (classifiers[index].stages.empty()) {
        std::ostringstream xml;
        xml << std::ifstream(kCascades[index]).rdbuf();
        try {
            classifiers[index] = HaarCascade::parse(xml.str());
        } catch (const std::runtime_error &error) {
            throw std::runtime_error(std::string("cannot load ") + kCascades[index] + ": " +
                                     error.what());
        }
    }
    return classifiers[index];
}

size_t FaceDetector::Cascade::votesFor(const PlaneU8 &luma, const Box &face)
{
    const Box around = face.grown(static_cast<int>(kCloseUpMargin * face.width()));
    PlaneU8 closeUp = resize(crop(luma, around), {kCloseUpSide, kCloseUpSide});
    size_t votes = 0;
    size_t seconded = 0;
    for (size_t index = 0; index < kCascades.size(); ++index) {
        for (int side = 0; side < 2; ++side) {
            const std::vector<Box> found = detectMultiScale(
                classifier(index), closeUp,
                {.scaleStep = kCloseUpStep, .minSide = kCloseUpLeast, .maxSide = kCloseUpMost});
            votes += found.size();
            seconded += index == 0 ? 0 : found.size();
            mirror(closeUp);
        }
    }
    return votes >= kMinVotes && seconded >= kMinSeconded ? votes : 0;
}

FaceDetector::FaceDetector() : cascade_(std::make_unique<Cascade>())
{
    for (const char *path : kCascades)
        if (!std::filesystem::exists(path))
            throw std::runtime_error(std::string("OpenCV's ") + path +
                                     " is missing; Debian has it in opencv-data");
}

FaceDetector::~FaceDetector() = default;

Box FaceDetector::largestFace(const Image3U8 &working)
{
    const Size size = working[0].size();
    const Roi view = Roi::covering(size, size.area() > kFacePixels ? kReducedStep : 1);
    const PlaneU8 luma = toBytes(cropResize(working[0], view));
    const int least = std::min(view.size.width, view.size.height) / kFacesPerSide;
    std::vector<Box> found =
        detectMultiScale(cascade_->classifier(0), luma,
                         {.scaleStep = kScaleStep, .minNeighbours = 1, .minSide = least});
    std::ranges::sort(found, {},
                      [](const Box &box) { return std::tuple(-box.width(), box.top, box.left); });
    found.resize(std::min(found.size(), kMaxCandidates));

    std::vector<std::pair<Box, size_t>> faces;
    size_t best = 0;
    for (const Box &box : found) {
        const Box face = view.toParent(box);
        const size_t votes = couldBeSkin(working, face) ? cascade_->votesFor(working[0], face) : 0;
        faces.emplace_back(face, votes);
        best = std::max(best, votes);
    }
    for (const auto &[face, votes] : faces)
        if (votes > kMinVoteFraction * best)
            return face;
    return {};
}

} // namespace mrf
