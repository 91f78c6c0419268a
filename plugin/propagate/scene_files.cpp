// SPDX-License-Identifier: MIT

#include "propagate/scene_files.h"

#include "image/downscale.h"
#include "io/mask_reader.h"
#include "io/picture_file.h"
#include "io/plate_file.h"

namespace mrf {
namespace {

constexpr const char *kGarbage = "garbage matte";
constexpr const char *kHoldout = "hold-out matte";

} // namespace

SceneFiles::SceneFiles(GstElement *element)
    : element_(element), garbageFile_(matteFile(kGarbage, garbage_)),
      holdoutFile_(matteFile(kHoldout, holdout_)),
      plateFile_(
          element, "clean plate",
          [this](const std::string &path, int /*subject*/) {
              setPlate(std::make_shared<Image3U8>(readPlate(path)));
          },
          [this] { setPlate(nullptr); })
{
}

LoadedProperty SceneFiles::matteFile(const char *role, Synchronized<Matte> &matte)
{
    return {element_, role,
            [&matte](const std::string &path, int /*subject*/) {
                matte.set({std::make_shared<PlaneU8>(maskOf(readBitmap(path))), nullptr});
            },
            [&matte] { matte.set({}); }};
}

bool SceneFiles::start()
{
    return garbageFile_.start() && holdoutFile_.start() && plateFile_.start();
}

void SceneFiles::stop()
{
    garbageFile_.stop();
    holdoutFile_.stop();
    plateFile_.stop();
}

FixedMattes SceneFiles::mattesFor(const GstVideoInfo &video)
{
    return {scaled(kGarbage, garbage_, video), scaled(kHoldout, holdout_, video)};
}

std::shared_ptr<const PlaneU8> SceneFiles::scaled(const char *role, Synchronized<Matte> &matte,
                                                  const GstVideoInfo &video)
{
    const Size frame{video.width, video.height};
    const Matte now = matte.get();
    if (!now.original || (now.scaled && now.scaled->size() == frame))
        return now.scaled;
    const Size own = now.original->size();
    if (!fitsFrame(own, frame, static_cast<double>(video.par_n) / video.par_d))
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("The %s is %dx%d, a different aspect ratio from the video's %dx%d. It "
                             "is stretched to fit.",
                             role, own.width, own.height, frame.width, frame.height),
                            (nullptr));
    std::shared_ptr<const PlaneU8> result =
        own == frame ? now.original : std::make_shared<PlaneU8>(resize(*now.original, frame));
    matte.with([&](Matte &latest) {
        if (latest.original == now.original)
            latest.scaled = result;
    });
    return result;
}

void SceneFiles::setPlate(std::shared_ptr<const Image3U8> plate)
{
    plate_.set(std::move(plate));
}

} // namespace mrf
