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
    shared_.with([](Shared &shared) { shared = {}; });
    shown_.reset();
    blended_ = {};
}

void BackdropFile::load(const std::string &path)
{
    const std::optional<BackdropFormat> format = shared_.get().format;
    const Size size = sizeToDecode(format);
    auto loaded = std::make_shared<const Loaded>(
        Loaded{path, size, std::make_shared<const Bitmap>(readPhoto(path, size))});
    if (format)
        loaded = refitted(*loaded, *format);
    shared_.with([&](Shared &shared) { shared.loaded.swap(loaded); });
}

std::shared_ptr<const BackdropFile::Loaded> BackdropFile::refitted(const Loaded &from,
                                                                   const BackdropFormat &format)
{
    Loaded loaded{from.path, from.decodedFor, from.picture, format};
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
    loaded.fitted = fitBackdrop(*loaded.picture, format);
    return std::make_shared<const Loaded>(std::move(loaded));
}

void BackdropFile::setFormat(const BackdropFormat &format)
{
    shared_.with([&](Shared &shared) { shared.format = format; });
}

const Image3U8 *BackdropFile::samples(const BackdropFormat &format, ByteColour rgb)
{
    std::shared_ptr<const Loaded> loaded = shared_.get().loaded;
    if (!loaded)
        return nullptr;
    if (loaded->format != format) {
        // The stream's pool would keep the memory of a large photo's planes.
        const BufferPool::Scope heap(nullptr);
        const std::shared_ptr<const Loaded> stale =
            std::exchange(loaded, refitted(*loaded, format));
        shared_.with([&](Shared &shared) {
            shared.loaded = shared.loaded == stale ? loaded : shared.loaded;
        });
    }
    const bool opaque = loaded->fitted.alpha[0].empty();
    if (loaded != shown_ || rgb != colour_)
        blended_ = opaque ? Image3U8() : loaded->fitted.over(rgb, format);
    shown_ = std::move(loaded);
    colour_ = rgb;
    return opaque ? &shown_->fitted.samples : &blended_;
}

} // namespace mrf
