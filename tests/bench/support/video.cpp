// SPDX-License-Identifier: MIT

#include "video.h"

namespace mrf::bench {
namespace {

std::string decoderFor(const std::filesystem::path &video)
{
    if (!std::filesystem::is_directory(video))
        return "filesrc location=" + launchValue(video) + " ! decodebin force-sw-decoders=true";
    std::string pattern;
    for (const char letter : video.string())
        pattern.append(letter == '%' ? 2 : 1, letter);
    return "multifilesrc location=" + launchValue(pattern + "/%05d.jpg") +
           " caps=image/jpeg,framerate=" + std::to_string(kDefaultFrameRate) + "/1 ! jpegdec";
}

} // namespace

VideoReader::VideoReader(const Clip &clip)
    : pipeline_(decoderFor(clip.video) + " ! videoconvert ! video/x-raw,format={I420,Y42B,Y444}",
                clip.video)
{
}

std::vector<Frame> readFrames(const Clip &clip, size_t limit)
{
    VideoReader reader(clip);
    std::vector<Frame> frames;
    while (frames.size() < limit) {
        std::optional<Frame> frame = reader.next();
        if (!frame)
            break;
        frames.push_back(std::move(*frame));
    }
    return frames;
}

} // namespace mrf::bench
