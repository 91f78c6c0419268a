// SPDX-License-Identifier: MIT

#include "detect/face_finder.h"

#include <filesystem>
#include <fstream>
#include <mutex>
#include <sstream>
#include <tuple>

#include "detect/haar_search.h"
#include "image/arithmetic.h"
#include "image/colour.h"
#include "image/downscale.h"
#include "image/filters.h"

namespace mrf {
namespace {

// The first finds candidates, and all vote on each.
constexpr std::array kCascades{MRF_CASCADE_DIR "/haarcascade_frontalface_alt2.xml",
                               MRF_CASCADE_DIR "/haarcascade_frontalface_default.xml",
                               MRF_CASCADE_DIR "/haarcascade_profileface.xml"};
// A frame of more pixels than this is downscaled by this factor, to bound the search time.
constexpr float kFacePixels = 240'000;
constexpr float kReducedStep = 1.5F;
// The smallest face is the shorter side divided by this. Sizes increase by this factor.
constexpr int kFacesPerSide = 14;
constexpr double kScaleStep = 1.2;
// Each candidate is verified on a crop: its margin as a fraction of the width, its size, and the
// face sizes searched. Clutter that passes one cascade at one scale gets few votes there.
constexpr float kCropMargin = 0.3F;
constexpr int kCropSide = 64;
constexpr int kCropMinFace = 28;
constexpr int kCropMaxFace = 56;
constexpr double kCropScaleStep = 1.05;
// The votes that a face needs: in total, from the other cascades, and as a fraction of the best.
constexpr size_t kMinVotes = 20;
constexpr size_t kMinOtherVotes = 4;
constexpr float kMinVoteFraction = 0.4F;
// Bounds the time spent on verification.
constexpr size_t kMaxCandidates = 8;
// Skin of any shade is more red than blue. The limit is below zero so that greyscale faces pass.
constexpr float kMinRedness = -1;
constexpr float kRedPerV = 1.5F;

/// The red channel, where skin of any shade has the most contrast with eyes, lips and hair. In luma
/// the cascades miss many dark faces.
PlaneU8 redOf(const Image3U8 &working)
{
    return toBytes(toFloats(working[0]) + (toFloats(working[2]) - kGrey) * kRedPerV);
}

/// Tests the centre of the face, which has no hair and no background.
bool couldBeSkin(const Image3U8 &working, const Box &face)
{
    const Box middle = face.grown(-face.width() / 4);
    const PlaneF redness = toFloats(crop(working[2], middle)) - toFloats(crop(working[1], middle));
    return sum(redness) > kMinRedness * middle.size().area();
}

} // namespace

struct FaceFinder::Cascade {
    std::mutex mutex;
    std::array<HaarCascade, kCascades.size()> classifiers;

    const HaarCascade &classifier(size_t index);
    /// Returns 0 if the box is not a face.
    size_t votesFor(const PlaneU8 &red, const Box &face);
};

/// Loads a cascade on first use. Loading takes longer than the rest of a pipeline's startup, and
/// here it does not delay a live stream, which never waits for a search.
const HaarCascade &FaceFinder::Cascade::classifier(size_t index)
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

size_t FaceFinder::Cascade::votesFor(const PlaneU8 &red, const Box &face)
{
    const Box around = face.grown(static_cast<int>(kCropMargin * face.width()));
    PlaneU8 patch = resize(crop(red, around), {kCropSide, kCropSide});
    size_t votes = 0;
    size_t otherVotes = 0;
    for (size_t index = 0; index < kCascades.size(); ++index) {
        for (int side = 0; side < 2; ++side) {
            const std::vector<Box> found = detectMultiScale(
                classifier(index), patch,
                {.scaleStep = kCropScaleStep, .minSide = kCropMinFace, .maxSide = kCropMaxFace});
            votes += found.size();
            otherVotes += index == 0 ? 0 : found.size();
            mirror(patch);
        }
    }
    return votes >= kMinVotes && otherVotes >= kMinOtherVotes ? votes : 0;
}

FaceFinder::FaceFinder() : cascade_(std::make_unique<Cascade>())
{
    for (const char *path : kCascades)
        if (!std::filesystem::exists(path))
            throw std::runtime_error(std::string("OpenCV's ") + path +
                                     " is missing; Debian has it in opencv-data");
}

FaceFinder::~FaceFinder() = default;

bool FaceFinder::isInstalled()
{
    return std::ranges::all_of(kCascades,
                               [](const char *path) { return std::filesystem::exists(path); });
}

std::vector<Face> FaceFinder::faces(const Image3U8 &working)
{
    const std::lock_guard lock(cascade_->mutex);
    const Size size = working[0].size();
    const Roi view = Roi::covering(size, size.area() > kFacePixels ? kReducedStep : 1);
    const PlaneU8 red = redOf(working);
    const int minSide = std::min(view.size.width, view.size.height) / kFacesPerSide;
    std::vector<Box> found =
        detectMultiScale(cascade_->classifier(0), toBytes(cropResize(red, view)),
                         {.scaleStep = kScaleStep, .minNeighbours = 1, .minSide = minSide});
    std::ranges::sort(found, {},
                      [](const Box &box) { return std::tuple(-box.width(), box.top, box.left); });
    found.resize(std::min(found.size(), kMaxCandidates));

    std::vector<Face> voted;
    size_t best = 0;
    for (const Box &box : found) {
        const Box face = view.toParent(box);
        const size_t votes = couldBeSkin(working, face) ? cascade_->votesFor(red, face) : 0;
        voted.push_back({face, votes});
        best = std::max(best, votes);
    }
    std::erase_if(voted,
                  [best](const Face &face) { return face.votes <= kMinVoteFraction * best; });
    return voted;
}

} // namespace mrf
