// SPDX-License-Identifier: MIT

#include "background/backdrop_file.h"

#include "io/picture_file.h"

namespace mrf {
namespace {

// A photo is decoded for at least this size, so that it is seldom decoded again for the real one.
constexpr Size kCommonFrame{1920, 1080};

Size sizeToDecode(const std::optional<BackdropFormat> &format)
{
    const Size frame = format ? format->displayed() : Size();
    return {std::max(frame.width, kCommonFrame.width), std::max(frame.height, kCommonFrame.height)};
}

} // namespace

BackdropFile::BackdropFile(GstElement *element)
    : location_(element, "background",
                [this](const std::string &path, int /*subject*/) { load(path); })
{
}

void BackdropFile::stop()
{
    location_.stop();
    shared_.with([](Shared &shared) { shared = {{}, {}, shared.fit}; });
}

void BackdropFile::load(const std::string &path)
{
    const std::lock_guard lock(setting_);
    const auto [format, last, fit] = shared_.get();
    const Size size = sizeToDecode(format);
    auto loaded = std::make_shared<const Loaded>(
        Loaded{path, size, std::make_shared<const Bitmap>(readPhoto(path, size)), {}, fit});
    if (format)
        loaded = refitted(*loaded, *format, fit);
    shared_.with([&](Shared &shared) { shared.loaded.swap(loaded); });
}

void BackdropFile::setFit(Fit fit)
{
    const std::lock_guard lock(setting_);
    const Shared before = shared_.get();
    std::shared_ptr<const Loaded> loaded = before.loaded;
    if (loaded && before.format && loaded->fit != fit)
        loaded = refitted(*loaded, *before.format, fit);
    shared_.with([&](Shared &shared) {
        shared.fit = fit;
        if (shared.loaded == before.loaded)
            shared.loaded.swap(loaded);
    });
}

std::shared_ptr<const BackdropFile::Loaded>
BackdropFile::refitted(const Loaded &from, const BackdropFormat &format, Fit fit)
{
    Loaded loaded{from.path, from.decodedFor, from.picture, format, fit};
    const Size size = sizeToDecode(format);
    if (from.picture->reduced &&
        (size.width > from.decodedFor.width || size.height > from.decodedFor.height)) {
        loaded.decodedFor = size;
        try {
            loaded.picture = std::make_shared<const Bitmap>(readPhoto(from.path, size));
        } catch (const BitmapError &error) {
            GST_INFO("enlarging %s, which cannot be read again: %s", from.path.c_str(),
                     error.what());
        }
    }
    loaded.fitted = std::make_shared<const FittedPicture>(*loaded.picture, format, fit);
    return std::make_shared<const Loaded>(std::move(loaded));
}

void BackdropFile::setFormat(const BackdropFormat &format)
{
    shared_.with([&](Shared &shared) { shared.format = format; });
}

std::shared_ptr<const FittedPicture> BackdropFile::pictureFor(const BackdropFormat &format)
{
    const Shared now = shared_.get();
    if (!now.loaded)
        return nullptr;
    if (now.loaded->format == format && now.loaded->fit == now.fit)
        return now.loaded->fitted;
    // The stream's pool would keep the memory of a large photo's planes.
    const BufferPool::Scope heap(nullptr);
    const std::shared_ptr<const Loaded> fresh = refitted(*now.loaded, format, now.fit);
    shared_.with([&](Shared &shared) {
        if (shared.loaded == now.loaded)
            shared.loaded = fresh;
    });
    return fresh->fitted;
}

} // namespace mrf
