// SPDX-License-Identifier: MIT

#include <gst/app/app.h>

#include "base/thread_pool.h"
#include "cut/progress.h"
#include "cut/sound.h"
#include "cut/webm_encoder.h"

namespace mrf::tools::cut {
namespace {

constexpr guint64 kQueuedFrames = 2;
constexpr int kMaxEncoderThreads = 8; // each holds a frame or more
constexpr const char *kSliceThreads = " threads=auto thread-type=slice";
constexpr GstClockTime kPoll = 5 * GST_MSECOND;
constexpr GstClockTime kLongestWait = 300 * GST_SECOND;
// Matroska rounds times to a millisecond. A time this near a whole frame is taken to be on it.
constexpr GstClockTimeDiff kRounding = 600 * GST_USECOND;

void require(const char *element, const std::string &package)
{
    if (!hasElement(element))
        throw Failure(std::string("This format needs GStreamer's ") + element +
                      ". On Debian, install gstreamer1.0-" + package + ".");
}

bool usesOpenH264(const GstVideoInfo &info)
{
    return !hasElement("x264enc") && hasElement("openh264enc") && hasElement("h264parse") &&
           GST_VIDEO_INFO_FORMAT(&info) == GST_VIDEO_FORMAT_I420;
}

std::string describeEncoder(const GstVideoInfo &info, Container container)
{
    if (container == Container::Mov)
        return std::string("avenc_prores_ks profile=") +
               (GST_VIDEO_INFO_HAS_ALPHA(&info) ? "4444" : "hq") + kSliceThreads +
               " ! queue name=encoded ! qtmux name=mux";
    if (container == Container::Mp4)
        return (usesOpenH264(info)
                    ? "openh264enc rate-control=off qp-min=18 qp-max=18 ! h264parse"
                    : "x264enc speed-preset=veryfast pass=qual quantizer=17 vbv-buf-capacity=0 "
                      "threads=" +
                          std::to_string(std::min(usableCores(), kMaxEncoderThreads))) +
               " ! queue name=encoded ! mp4mux name=mux";
    return std::string("avenc_ffv1 gop-size=1") + kSliceThreads +

           " ! queue name=encoded ! matroskamux name=mux" +
           (container == Container::Webm ? " streamable=true" : "");
}

/// For qtmux and mp4mux, so that every frame's time is a whole number of ticks.
void setTimescale(const Pipeline &pipeline, const GstVideoInfo &info)
{
    const guint ticks =
        info.fps_n > 0 && info.fps_n < 200'000 ? info.fps_n * (1 + 23'999 / info.fps_n) : 90'000;
    const Owned<GstPad> video(gst_element_get_static_pad(pipeline["mux"], "video_0"));
    g_object_set(video.get(), "trak-timescale", ticks, nullptr);
    g_object_set(pipeline["mux"], "movie-timescale", ticks, nullptr);
}

Owned<GstCaps> capsFor(const GstVideoInfo &info, const Source &source)
{
    Owned<GstCaps> caps(gst_video_info_to_caps(&info));
    for (const char *field : {"mastering-display-info", "content-light-level"})
        if (const GValue *value =
                gst_structure_get_value(gst_caps_get_structure(source.caps.get(), 0), field);
            value && info.colorimetry.transfer == source.info.colorimetry.transfer)
            gst_caps_set_value(caps.get(), field, value);
    return caps;
}

class VideoWriter : public Writer {
public:
    VideoWriter(const Source &source, const GstVideoInfo &info, Container container, Trim trim,
                const Destination &destination)
        : info_(info), container_(container), start_(trim.start),
          statesColours_(source.statesColours ||
                         info.colorimetry.matrix != source.info.colorimetry.matrix ||
                         info.colorimetry.range != GST_VIDEO_COLOR_RANGE_16_235),
          pipeline_("appsrc name=in format=time max-bytes=0 ! " + describeEncoder(info, container) +
                    (container == Container::Webm ? " ! fdsink" : " ! filesink") +
                    " name=sink sync=false" + describeSound(source, container, trim))
    {
        if (container == Container::Webm)
            g_object_set(pipeline_["sink"], "fd",
                         webm_.emplace(info, destination.temporaryPath()).input(), nullptr);
        else
            g_object_set(pipeline_["sink"], "location", destination.temporaryPath().c_str(),
                         nullptr);
        if (container == Container::Mov || container == Container::Mp4)
            setTimescale(pipeline_, info);
        gst_app_src_set_caps(in(), capsFor(info, source).get());
        gst_pad_add_probe(
            Owned<GstPad>(gst_element_get_static_pad(pipeline_["encoded"], "sink")).get(),
            static_cast<GstPadProbeType>(GST_PAD_PROBE_TYPE_BUFFER |
                                         GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM),
            [](GstPad *, GstPadProbeInfo *probe, gpointer self) {
                static_cast<const VideoWriter *>(self)->correct(probe->data);
                return GST_PAD_PROBE_OK;
            },
            this, nullptr);
        connectSound(pipeline_, source, container, trim);
        pipeline_.play();
    }

    VideoWriter(const VideoWriter &) = delete;
    VideoWriter &operator=(const VideoWriter &) = delete;
    ~VideoWriter() override
    {
        // The sink may be waiting for it to read.
        if (webm_)
            webm_->kill();
    }

    void write(Owned<GstBuffer> buffer, const Frame &frame) override
    {
        const GstClockTime since = now();
        for (hasEnded(0, since); gst_app_src_get_current_level_buffers(in()) >= kQueuedFrames;)
            hasEnded(kPoll, since);
        buffer->pts = onGrid(frame.time) - start_;
        buffer->duration =
            std::max(onGrid(frame.time + frame.duration) - start_, buffer->pts + 1) - buffer->pts;
        gst_app_src_push_buffer(in(), buffer.release());
    }

    void finish() override
    {
        gst_app_src_end_of_stream(in());
        for (const GstClockTime since = now(); !hasEnded(kPoll, since);) {
        }
        pipeline_.stop();
        if (webm_)
            webm_->finish();
    }

private:
    GstAppSrc *in() const { return GST_APP_SRC(pipeline_["in"]); }

    /// Keeps a constant frame rate constant, which editors need.
    GstClockTime onGrid(GstClockTime time)
    {
        if (!first_)
            first_ = time;
        if (info_.fps_n == 0 || container_ == Container::Mkv || container_ == Container::Webm)
            return time;
        const guint64 scale = GST_SECOND * info_.fps_d;
        const GstClockTime nearest =
            *first_ + gst_util_uint64_scale_round(
                          gst_util_uint64_scale_round(time - *first_, info_.fps_n, scale), scale,
                          info_.fps_n);
        return std::abs(GST_CLOCK_DIFF(time, nearest)) <= kRounding ? nearest : time;
    }

    bool hasEnded(GstClockTime timeout, GstClockTime since) const
    {
        checkNotCancelled();
        if (now() - since > kLongestWait)
            throw Failure("The encoder has stopped taking frames.");
        const Owned<GstMessage> message =
            pipeline_.pop(timeout, GST_MESSAGE_EOS | GST_MESSAGE_ERROR | GST_MESSAGE_WARNING);
        if (!message || message->type == GST_MESSAGE_EOS)
            return message != nullptr;
        const Owned<GError> error = errorOf(message.get());
        if (error->domain == GST_PARSE_ERROR)
            throw Failure("A sound track cannot be decoded. Install GStreamer's plugin for it.");
        if (message->type == GST_MESSAGE_ERROR)
            throw Failure(std::string("The output cannot be written: ") + error->message);
        return false;
    }

    /// Takes what the encoder gives: a buffer or an event.
    void correct(gpointer &data) const
    {
        if (GST_IS_BUFFER(data) && container_ == Container::Mov)
            data = correctProRes(gst_buffer_make_writable(static_cast<GstBuffer *>(data)));
        if (statesColours_ || !GST_IS_EVENT(data) || GST_EVENT_TYPE(data) != GST_EVENT_CAPS)
            return;
        // Players guess unstated colours in several ways. Each is to guess as it did for the input.
        GstCaps *caps = nullptr;
        gst_event_parse_caps(static_cast<GstEvent *>(data), &caps);
        const Owned<GstCaps> bare(gst_caps_copy(caps));
        gst_structure_remove_field(gst_caps_get_structure(bare.get(), 0), "colorimetry");
        gst_event_unref(
            static_cast<GstEvent *>(std::exchange(data, gst_event_new_caps(bare.get()))));
    }

    /// Up to FFmpeg 6.1, a frame says that it is of version 0, which has no alpha, and sets a
    /// reserved bit. Apple's decoders then show it opaque.
    GstBuffer *correctProRes(GstBuffer *packet) const
    {
        constexpr size_t kVersion = 11;
        constexpr size_t kColours = 22; // the codes of the primaries, the transfer and the matrix
        constexpr size_t kAlpha = 25;
        std::array<uint8_t, kAlpha + 1> header{};
        gst_buffer_extract(packet, 0, header.data(), header.size());
        if (GST_VIDEO_INFO_HAS_ALPHA(&info_))
            header[kVersion] = 1;
        header[kAlpha] &= 0x0f;
        // The encoder leaves them unspecified, and FFmpeg then ignores the container's.
        if (statesColours_) {
            header[kColours] = gst_video_color_primaries_to_iso(info_.colorimetry.primaries);
            header[kColours + 1] = gst_video_transfer_function_to_iso(info_.colorimetry.transfer);
            header[kColours + 2] = gst_video_color_matrix_to_iso(info_.colorimetry.matrix);
        }
        gst_buffer_fill(packet, 0, header.data(), header.size());
        return packet;
    }

    GstVideoInfo info_;
    Container container_;
    GstClockTime start_;
    bool statesColours_;
    std::optional<GstClockTime> first_;
    std::optional<WebmEncoder> webm_;
    Pipeline pipeline_;
};

} // namespace

void checkEncoders(const Source &source, const GstVideoInfo &info, Container container)
{
    if (container != Container::Pictures && !source.sound.undecodable.empty())
        throw Failure("GStreamer has no decoder for the input's sound, which is " +
                      source.sound.undecodable + ".");
    if (container == Container::Mp4 && !usesOpenH264(info))
        require("x264enc", "plugins-ugly");
    if (container == Container::Mp4 && source.sound.count > 0)
        require("avenc_aac", "libav");
    if (container == Container::Mov)
        require("avenc_prores_ks", "libav");
    if (container == Container::Mkv || container == Container::Webm)
        require("avenc_ffv1", "libav");
    if (container == Container::Webm)
        WebmEncoder::check();
}

std::unique_ptr<Writer> videoWriter(const Source &source, const GstVideoInfo &info,
                                    Container container, Trim trim, const Destination &destination)
{
    return std::make_unique<VideoWriter>(source, info, container, trim, destination);
}

} // namespace mrf::tools::cut
