// SPDX-License-Identifier: MIT

#include "clip.h"

#include <set>
#include <stdexcept>

#include <opencv2/imgcodecs.hpp>

#include "io/picture_file.h"

namespace mrf::bench {
namespace {

namespace fs = std::filesystem;

std::set<fs::path> entriesOf(const fs::path &folder)
{
    if (!fs::is_directory(folder))
        return {};
    return {fs::directory_iterator(folder), fs::directory_iterator()};
}

/// The first mask is that of the first frame. Later ones may leave frames out, by their numbers.
std::vector<fs::path> masksIn(const fs::path &folder)
{
    constexpr size_t kMaxFrames = 1'000'000;
    std::vector<fs::path> masks;
    size_t first = 0;
    for (const fs::path &entry : entriesOf(folder)) {
        if (entry.extension() != ".png")
            continue;
        const size_t number = std::strtoul(entry.stem().c_str(), nullptr, 10);
        first = masks.empty() ? number : first;
        if (number > first + masks.size() && number - first < kMaxFrames)
            masks.resize(number - first);
        masks.push_back(entry);
    }
    return masks;
}

bool isVideo(const fs::path &path)
{
    const std::set<fs::path> extensions{".avi", ".mkv", ".mov", ".mp4", ".ogv", ".webm"};
    return fs::is_regular_file(path) && extensions.contains(path.extension());
}

void addIfClip(const fs::path &path, std::vector<Clip> &clips)
{
    if (isVideo(path))
        clips.push_back({path.stem(), path, {}});
    else if (isVideo(path / "video.mp4"))
        clips.push_back(
            {fs::canonical(path).filename(), path / "video.mp4", masksIn(path / "masks")});
}

void addDavisClips(const fs::path &root, std::vector<Clip> &clips)
{
    const fs::path resolution = fs::is_directory(root / "JPEGImages/480p") ? "480p" : "";
    for (const fs::path &frames : entriesOf(root / "JPEGImages" / resolution))
        if (fs::exists(frames / "00000.jpg"))
            clips.push_back({frames.filename(), frames,
                             masksIn(root / "Annotations" / resolution / frames.filename())});
}

} // namespace

PlaneU8 Clip::mask(size_t frame) const
{
    if (!hasMask(frame))
        throw std::runtime_error(name + " has no mask for frame " + std::to_string(frame));
    cv::Mat grey = cv::imread(masks[frame], cv::IMREAD_GRAYSCALE);
    if (grey.empty())
        throw std::runtime_error("cannot read the mask " + masks[frame].string());
    // Since 2017, DAVIS gives each object a colour.
    if (fs::is_directory(video))
        grey = grey > 0;

    PlaneU8 plane({grey.cols, grey.rows});
    for (int y = 0; y < grey.rows; ++y)
        std::copy_n(grey.ptr(y), grey.cols, plane.row(y));
    return plane;
}

PlaneU8 Clip::labels(size_t frame) const
{
    if (!hasMask(frame))
        throw std::runtime_error(name + " has no mask for frame " + std::to_string(frame));
    const Bitmap image = readBitmap(masks[frame]);
    const std::vector<Rgba> &palette = image.palette;
    PlaneU8 plane(image.size());
    for (int y = 0; y < plane.height(); ++y)
        std::ranges::transform(image.row(y), plane.row(y), [&](Rgba pixel) {
            const ptrdiff_t index = std::ranges::find(palette, pixel) - palette.begin();
            return palette.empty() ? pixel.red
                                   : static_cast<uint8_t>(index < UINT8_MAX ? index : 0);
        });
    return plane;
}

std::vector<Clip> listClips(const fs::path &path)
{
    std::vector<Clip> clips;
    addIfClip(path, clips);
    addDavisClips(path, clips);
    if (clips.empty())
        for (const fs::path &entry : entriesOf(path))
            addIfClip(entry, clips);
    if (clips.empty())
        throw std::runtime_error("there are no clips at " + path.string());
    return clips;
}

} // namespace mrf::bench
