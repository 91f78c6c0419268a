// SPDX-License-Identifier: MIT

#include "cut/source.h"

#include <cmath>

#include <gst/app/app.h>

#include "cut/picture_loader.h"
#include "cut/progress.h"

namespace mrf::tools::cut {
namespace {

constexpr GstClockTime kPoll = 100 * GST_MSECOND;
constexpr GstClockTime kLongestWait = 60 * GST_SECOND;
constexpr GstClockTime kGifWait = 2 * GST_SECOND;
constexpr GstClockTime kShortestFrame = 100 * GST_USECOND;
constexpr int kProbedFrames = 2;
constexpr int kMaxSide = 8192;

std::string describe(const Source &source)
{
    std::string launch = source.pattern ? "appsrc format=time" : "filesrc";
    launch += " name=in ! decodebin name=decoder force-sw-decoders=true ! video/x-raw ! ";
    // The 1.22 muxers drop an orientation tag, so the pixels are turned.
    if (source.isTurned)
        launch += "videoconvert ! videoflip video-direction=auto ! ";
    if (source.caps)
        launch += std::string("videoconvert ! videoscale ! video/x-raw,format=") +
                  source.info.finfo->name + ",width=" + std::to_string(source.info.width) +
                  ",height=" + std::to_string(source.info.height) +
                  ",pixel-aspect-ratio=" + std::to_string(source.info.par_n) + "/" +
                  std::to_string(source.info.par_d) + " ! ";
    return launch + "appsink name=out sync=false max-buffers=3 enable-last-sample=false";
}

Owned<GstSample> firstSample(FrameReader &reader, const std::string &path)
{
    std::optional<Frame> frame = reader.next();
    if (!frame)
        throw Failure("\"" + path + "\" has no frames.");
    return std::move(frame->sample);
}

} // namespace

Source::Source(std::string name, double rate) : path(std::move(name)), pictureRate(rate)
{
    if (!g_file_test(path.c_str(), G_FILE_TEST_EXISTS)) {
        pattern = NamePattern::of(path);
        numbers = pattern ? pattern->numbers() : numbers;
        if (numbers.empty())
            throw Failure("There is no file \"" + path + "\".");
    } else if (!g_file_test(path.c_str(), G_FILE_TEST_IS_REGULAR)) {
        throw Failure("\"" + path +
                      "\" is not a file. Name a video, or pictures like frame%05d.png.");
    }
    StreamProbe probe;
    FrameReader reader(*this);
    probe.watch(reader.decoder());
    Owned<GstSample> sample = firstSample(reader, path);
    sound = soundTracksOf(reader.decoder());
    gint64 duration = 0;
    if (pattern)
        seconds = static_cast<double>(numbers.size()) / pictureRate;
    else if (gst_element_query_duration(reader.sink(), GST_FORMAT_TIME, &duration) && duration > 0)
        seconds = static_cast<double>(duration) / GST_SECOND;
    // matroskademux moves its segment's start once it has seen every track.
    for (int count = 0; count < kProbedFrames && !pattern; ++count)
        if (const std::optional<Frame> frame = reader.next();
            frame && gst_sample_get_segment(frame->sample.get())->base == 0)
            segment = *gst_sample_get_segment(frame->sample.get());
    isTurned = hasOrientationTag(reader.sink());
    if (isTurned) {
        FrameReader turned(*this);
        sample = firstSample(turned, path);
    }
    caps.reset(gst_caps_ref(gst_sample_get_caps(sample.get())));
    if (!gst_video_info_from_caps(&info, caps.get()) ||
        std::max(info.width, info.height) > kMaxSide)
        throw Failure("The frames of \"" + path + "\" are too large, or of an unknown format.");
    statesColours = probe.correctColours(info);
    if (pattern)
        gst_util_double_to_fraction(pictureRate, &info.fps_n, &info.fps_d);
}

GstClockTime Source::period() const
{
    return info.fps_n > 0 ? gst_util_uint64_scale_int(GST_SECOND, info.fps_d, info.fps_n)
                          : static_cast<GstClockTime>(GST_SECOND / pictureRate);
}

GstClockTime Source::timeOfPicture(size_t index) const
{
    return std::llround(static_cast<double>(index) * GST_SECOND / pictureRate);
}

int Source::frames() const
{
    return static_cast<int>(
        std::min(std::round(seconds * GST_SECOND / static_cast<double>(period() + 1)), 1e9));
}

FrameReader::FrameReader(const Source &source) : source_(source), pipeline_(describe(source))
{
    decodeOnly(decoder(),
               GST_ELEMENT_FACTORY_TYPE_MEDIA_VIDEO | GST_ELEMENT_FACTORY_TYPE_MEDIA_IMAGE);
    if (!source.pattern) {
        g_object_set(pipeline_["in"], "location", source.path.c_str(), nullptr);
        return;
    }
    GstAppSrcCallbacks callbacks{};
    callbacks.need_data = [](GstAppSrc *, guint, gpointer self) {
        static_cast<FrameReader *>(self)->pushPicture();
    };
    gst_app_src_set_callbacks(GST_APP_SRC(pipeline_["in"]), &callbacks, this, nullptr);
}

void FrameReader::pushPicture()
{
    GstAppSrc *in = GST_APP_SRC(pipeline_["in"]);
    if (pushed_ == source_.numbers.size()) {
        gst_app_src_end_of_stream(in);
        return;
    }
    const std::string path = source_.pattern->pathOf(source_.numbers[pushed_]);
    const Owned<GstSample> picture = loadPicture(path);
    if (!picture) {
        GST_ELEMENT_ERROR(in, RESOURCE, READ, ("%s is not a picture", path.c_str()), (nullptr));
        return;
    }
    pushAt(GST_ELEMENT(in), picture.get(), source_.timeOfPicture(pushed_++));
}

Owned<GstSample> FrameReader::pull()
{
    GstAppSink *out = GST_APP_SINK(sink());
    const std::string problem = "\"" + source_.path + "\" cannot be read as video" +
                                (count_ > 0 ? " after frame " + std::to_string(count_ - 1) : "") +
                                ": ";
    // GStreamer's GIF demuxer never ends its stream.
    const bool isGif = count_ > 0 && extensionOf(source_.path) == ".gif";
    for (const GstClockTime start = now(); now() - start < (isGif ? kGifWait : kLongestWait);
         checkNotCancelled()) {
        // An element posts its error before it ends the stream.
        const bool hasEnded = gst_app_sink_is_eos(out);
        // Popping also drops the other messages, which would pile up.
        if (const Owned<GstMessage> error = pipeline_.pop(0, GST_MESSAGE_ERROR))
            throw Failure(problem + errorOf(error.get())->message);
        if (hasEnded && count_ < std::ssize(source_.numbers))
            throw Failure(problem + "one of the pictures is damaged.");
        if (hasEnded)
            return nullptr;
        if (Owned<GstSample> sample{gst_app_sink_try_pull_sample(out, kPoll)})
            return sample;
    }
    if (isGif)
        return nullptr;
    throw Failure(problem + "the decoder gives no frame.");
}

std::optional<Frame> FrameReader::next()
{
    if (count_ == 0)
        pipeline_.play();
    Owned<GstSample> sample = pull();
    if (!sample)
        return std::nullopt;
    const GstBuffer *buffer = gst_sample_get_buffer(sample.get());
    const GstSegment *segment = gst_sample_get_segment(sample.get());
    if (source_.segment && segment->base == 0)
        segment = &*source_.segment;
    GstClockTime time = source_.pattern
                            ? source_.timeOfPicture(count_)
                            : gst_segment_to_running_time(segment, GST_FORMAT_TIME, buffer->pts);
    if (!GST_CLOCK_TIME_IS_VALID(time) || (count_ > 0 && time < lastTime_ + kShortestFrame))
        time = lastTime_ + lastDuration_;
    const bool hasDuration =
        !source_.pattern && GST_BUFFER_DURATION_IS_VALID(buffer) && buffer->duration > 0;
    lastTime_ = time;
    lastDuration_ = hasDuration ? buffer->duration : source_.period();
    return Frame{std::move(sample), count_++, time, lastDuration_};
}

} // namespace mrf::tools::cut
