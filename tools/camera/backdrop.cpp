// SPDX-License-Identifier: MIT

#include "backdrop.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <vector>

#include "file_source.h"
#include "io/picture_file.h"

namespace mrf::tools::camera {
namespace {

namespace fs = std::filesystem;

// About what a webcam's lens does to the far wall.
constexpr double kSoften = 0.15;
constexpr Size kSample{640, 360};
// In a slide, this fraction of the pixels equal their neighbours. In a photograph, only a clear sky
// or a burnt-out window does.
constexpr double kFlatFraction = 0.55;
constexpr std::array kExtensions{".bmp", ".gif", ".jpeg", ".jpg", ".png", ".tif", ".tiff", ".webp"};

bool isSlide(const Bitmap &picture)
{
    const auto [width, height] = picture.size();
    int flat = 0;
    for (int y = 1; y < height; ++y)
        for (int x = 1; x < width; ++x)
            flat += picture.row(y)[x] == picture.row(y)[x - 1] &&
                    picture.row(y)[x] == picture.row(y - 1)[x];
    return flat > kFlatFraction * width * height;
}

std::vector<std::string> picturesIn(const fs::path &folder)
{
    std::vector<std::string> pictures;
    std::error_code error;
    for (const fs::directory_entry &entry : fs::directory_iterator(folder, error)) {
        if (entry.is_regular_file(error) &&
            std::ranges::count(kExtensions, extensionOf(entry.path())) > 0)
            pictures.push_back(entry.path());
    }
    if (pictures.empty())
        throw Failure("There are no pictures in " + folder.string() + ".");
    std::ranges::sort(pictures);
    return pictures;
}

} // namespace

Backdrop::Backdrop(const Background &background) : path(background.image)
{
    if (fs::is_directory(path))
        path = picturesIn(path)[0];
    if (!fs::is_regular_file(path))
        throw Failure("There is no file " + path + ".");
    const std::string type = mediaTypeOf(path);
    if (!type.starts_with("image/"))
        loop = loopVideo(path);
    else if (type == "image/gif")
        loop = loopGif(path);
    if (!loop) {
        try {
            const Bitmap picture = readPhoto(path, kSample);
            const Rgba corner = picture.row(0)[0];
            contains = isSlide(picture);
            margin = corner.isClear() ? 0 : corner.red << 16 | corner.green << 8 | corner.blue;
        } catch (const BitmapError &error) {
            throw Failure("Could not read the background \"" + path + "\": " + error.what() + ".");
        }
    }
    // Whatever is shown whole is there to be read.
    soften =
        background.soften.value_or(contains || background.contains.value_or(false) ? 0 : kSoften);
    contains = background.contains.value_or(contains);
}

std::string nextPicture(const std::string &current, int step)
{
    const char *usual = g_get_user_special_dir(G_USER_DIRECTORY_PICTURES);
    if (current.empty())
        return picturesIn(usual ? usual : fs::path(g_get_home_dir()) / "Pictures")[0];
    const bool isFolder = fs::is_directory(current);
    const auto pictures =
        picturesIn(isFolder ? fs::path(current) : fs::path(current).parent_path());
    const ptrdiff_t count = std::ssize(pictures);
    const ptrdiff_t at =
        isFolder ? 0 : std::ranges::lower_bound(pictures, current) - pictures.begin();
    return pictures[((at + step) % count + count) % count];
}

} // namespace mrf::tools::camera
