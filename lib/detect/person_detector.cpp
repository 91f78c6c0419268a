// SPDX-License-Identifier: MIT

#include "detect/person_detector.h"

#include "base/ramp.h"
#include "detect/people_splitter.h"
#include "detect/probability_map.h"
#include "image/arithmetic.h"
#include "image/downscale.h"

namespace mrf {
namespace {

// The boxes that are refined in one search, beyond one for each person wanted.
constexpr int kSpareBoxes = 2;
// The stability of nearly every person is above the middle of this, and that of furniture below.
// A face helps only a little, since the model makes a body of whatever is below a portrait.
constexpr Ramp kStability{0.3F, 0.8F};
constexpr Ramp kStabilityWithFace{0.2F, 0.7F};
// Somebody in full view has this fraction of the frame's area; or rests on its lower edge, and has
// the second; or stands, with the third fraction of its height and the last aspect ratio.
constexpr float kLargeArea = 0.08F;
constexpr float kSeatedArea = 0.025F;
constexpr float kStandingHeight = 0.4F;
constexpr float kStandingAspect = 1.5F;
// What the side of the frame cuts may be a curtain, unless it has this fraction of the frame.
constexpr float kLargeAreaAtSide = 0.2F;
// A face is looked for in a copy of at most this size, where it must be 1/14 of the shorter side.
constexpr float kFaceSearchPixels = 200 * 200;
constexpr int kEdgePixels = 3;

bool restsOnLowerEdge(const Box &box, Size size)
{
    return box.bottom >= size.height - kEdgePixels;
}

Box largestBoxOf(const PlaneF &map)
{
    const std::vector<Blob> blobs = connectedComponents(map);
    return blobs.empty() ? Box() : std::ranges::max_element(blobs, {}, &Blob::area)->box;
}

} // namespace

DetectionResult PersonDetector::detect(const DetectionRequest &request, const std::stop_token &stop)
{
    const Image3U8 &image = request.image;
    PersonSearch people([&](const Image3U8 &input) { return segmenter_.run(input, stop); }, image);
    DetectionResult result;
    for (const auto &[subject, box, seekFace] : request.followed) {
        PlaneF map = people.segmentAround(box, request.known);
        split(map, request);
        const bool isCaller = seekFace && restsOnLowerEdge(box, map.size()) &&
                              !findFace(image, largestBoxOf(map)).empty();
        result.followed.push_back({subject, toBytes(std::move(map) * 255.0F), isCaller});
    }
    if (request.wanted > 0)
        result.candidates = search(people, request);
    return segmenter_.check(std::move(result));
}

std::vector<Candidate> PersonDetector::search(PersonSearch &people, const DetectionRequest &request)
{
    const auto isNew = [&](const Blob &blob) {
        return isNewcomer(blob, request.known, request.knownCount);
    };
    std::vector<Candidate> candidates;
    const auto needsMore = [&] {
        return std::ranges::count_if(candidates, &Candidate::isConvincing) < request.wanted;
    };
    const auto examine = [&](const Box &box) {
        const bool isSeen = std::ranges::any_of(candidates, [&](const Candidate &candidate) {
            return isCovered(box, toFloats(candidate.map) / 255.0F);
        });
        if (isSeen)
            return;
        if (std::optional<PersonSearch::Found> found = people.refine(box, isNew))
            addCandidates(std::move(*found), request, candidates);
    };

    const std::vector<Box> boxes = people.scan(isNew);
    const int count = std::min(static_cast<int>(boxes.size()), request.wanted + kSpareBoxes);
    for (int i = 0; i < count && needsMore(); ++i)
        examine(boxes[i]);
    if (!needsMore())
        motion_.interrupt();
    else if (const PlaneF mover = motion_.findMover(request.image, request.known); !mover.empty())
        examine(boundingBox(mover));

    std::ranges::stable_sort(candidates, std::greater<>(), [](const Candidate &candidate) {
        return sum(toFloats(candidate.map));
    });
    return candidates;
}

/// A crop may hold several people, and some of them may be known or be candidates already.
void PersonDetector::addCandidates(PersonSearch::Found found, const DetectionRequest &request,
                                   std::vector<Candidate> &candidates) const
{
    PlaneF &map = found.map;
    PlaneF taken = request.known.empty() ? PlaneF(map.size(), 0) : request.known;
    for (const Candidate &candidate : candidates)
        taken = max(std::move(taken), greater(toFloats(candidate.map), 127.0F));
    map = newcomersIn(std::move(map), taken,
                      request.knownCount + static_cast<int>(candidates.size()));
    split(map, request);
    for (const PlaneF &person : largestBlobs(map, request.wanted)) {
        candidates.push_back(
            {Candidate::Kind::Person, boundingBox(person), toBytes(person * 255.0F),
             likenessOf(min(person, found.agreed), found.stability, request.image)});
    }
}

void PersonDetector::split(PlaneF &map, const DetectionRequest &request) const
{
    splitPeople(
        map, request.image, [&](const Box &head) { return findFace(request.image, head); },
        request.several);
}

/// Whatever has the place and the size of a picture on the wall, or of a toy, gets 0.
float PersonDetector::likenessOf(const PlaneF &person, float stability, const Image3U8 &image) const
{
    const Size size = person.size();
    const Box box = boundingBox(person);
    const float area = sum(person) / static_cast<float>(size.area());
    const bool stands = box.height() > kStandingHeight * size.height &&
                        box.height() > kStandingAspect * box.width();
    if (!stands && area < (restsOnLowerEdge(box, size) ? kSeatedArea : kLargeArea))
        return 0;
    const bool isCut =
        area < kLargeAreaAtSide && (box.left < kEdgePixels || box.right > size.width - kEdgePixels);
    const float likeness = isCut ? 0 : kStability(stability);
    const float withFace = kStabilityWithFace(stability);
    const bool faceDecides =
        likeness < Candidate::kConvincing && withFace >= Candidate::kConvincing;
    return faceDecides && !findFace(image, box).empty() ? withFace : likeness;
}

Box PersonDetector::findFace(const Image3U8 &image, const Box &box) const
{
    if (!faces_ || box.empty())
        return {};
    // The cascades need the face to have some margin, and at least 20 pixels.
    const Box around = box.grown(std::min(box.width(), box.height()) / 8);
    const float scale =
        std::min(std::sqrt(kFaceSearchPixels / static_cast<float>(around.size().area())), 1.0F);
    const Size size{std::max(static_cast<int>(around.width() * scale), 1),
                    std::max(static_cast<int>(around.height() * scale), 1)};
    const auto reduced = [&](const PlaneU8 &plane) { return resize(crop(plane, around), size); };
    const std::vector<Face> found = faces_->faces(eachChannel(image, reduced));
    return found.empty() ? Box()
                         : Roi{around.left, around.top, 1 / scale, size}.toParent(found[0].box);
}

} // namespace mrf
