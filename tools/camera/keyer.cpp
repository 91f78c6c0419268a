// SPDX-License-Identifier: MIT

#include "keyer.h"

#include <array>
#include <utility>
#include <vector>

#include <gst/app/app.h>
#include <gst/video/video.h>

#include "backdrop.h"

namespace mrf::tools::camera {
namespace {

constexpr int kQueuedFrames = 2;
constexpr double kLightWrap = 0.4;
constexpr guint8 kBlankLevel = 48;
// Marks the frames of `pushBackdrop`.
constexpr GstBufferFlags kBlankFlag = GST_BUFFER_FLAG_GAP;

std::string describe(const VideoFormat &format, const std::string &colours, bool inRealTime)
{
    return "appsrc name=in format=time max-bytes=0 max-buffers=" + std::to_string(kQueuedFrames) +
           (inRealTime ? " is-live=true min-latency=0 leaky-type=downstream" : " block=true") +
           " ! videoconvert ! deinterlace mode=auto-strict fields=top method=linear ! mrfpropagate "
           "name=tracker auto-seed=person qos=false ! mrfbackground name=background "
           "qos=false ! " +
           colours +
           " ! videocrop name=crop qos=false ! videoscale add-borders=false "
           "qos=false ! " +
           format.caps() + " ! appsink name=out sync=false async=false";
}

template <typename Handler>
void onBuffers(GstElement *element, Handler handler)
{
    gst_pad_add_probe(
        Owned<GstPad>(gst_element_get_static_pad(element, "sink")).get(), GST_PAD_PROBE_TYPE_BUFFER,
        [](GstPad *pad, GstPadProbeInfo *info, gpointer data) {
            (*static_cast<Handler *>(data))(pad, GST_PAD_PROBE_INFO_BUFFER(info));
            return GST_PAD_PROBE_OK;
        },
        new Handler(std::move(handler)),
        [](gpointer data) { delete static_cast<Handler *>(data); });
}

Box peopleIn(GstBuffer *frame)
{
    Box all;
    gpointer position = nullptr;
    while (const GstMeta *meta = gst_buffer_iterate_meta_filtered(
               frame, &position, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE)) {
        const auto &box = *reinterpret_cast<const GstVideoRegionOfInterestMeta *>(meta);
        all = all.joined(Box::of({static_cast<int>(box.w), static_cast<int>(box.h)})
                             .moved(static_cast<int>(box.x), static_cast<int>(box.y)));
    }
    return all;
}

} // namespace

Keyer::Keyer(const VideoFormat &format, const std::string &colours, bool inRealTime,
             const Options &options, FrameHandler onFrame)
    : format_(format), inRealTime_(inRealTime), pipeline_(describe(format, colours, inRealTime))
{
    onBuffers(tracker_, [this](GstPad *, GstBuffer *frame) { beforeTracking(frame); });
    onBuffers(pipeline_["crop"],
              [this](GstPad *pad, GstBuffer *frame) { beforeCropping(pad, frame); });
    onSamples(pipeline_["out"], [onFrame = std::move(onFrame)](GstSample *sample) {
        if (sample)
            onFrame(sample, gst_sample_get_buffer(sample)->pts);
    });
    pipeline_.play();
    update();
    configure(options);
}

Keyer::~Keyer()
{
    feeder_.reset();
    stop();
}

void Keyer::push(GstSample *sample, GstClockTime time)
{
    GstElement *source = pipeline_["in"];
    if (!sample)
        return pushAt(source, nullptr, time);
    // Every source has the one frame rate on its label, and the timestamps tell the truth.
    const Owned<GstCaps> caps(gst_caps_copy(gst_sample_get_caps(sample)));
    gst_caps_set_simple(caps.get(), "framerate", GST_TYPE_FRACTION, format_.rateNumerator,
                        format_.rateDenominator, nullptr);
    const Owned<GstSample> labelled(
        gst_sample_new(gst_sample_get_buffer(sample), caps.get(), nullptr, nullptr));
    const std::lock_guard lock(pushing_);
    ++frames_;
    if (inRealTime_) {
        drops_ += gst_app_src_get_current_level_buffers(GST_APP_SRC(source)) >= kQueuedFrames;
        time = std::max<GstClockTime>(time, time_ == 0 ? 0 : time_ + GST_MSECOND);
    }
    time_ = time;
    pushAt(source, labelled.get(), time);
}

/// A transparent frame stays so, whatever the tracker and the off switch say.
void Keyer::pushBackdrop()
{
    if (!blank_) {
        const std::vector pixels(format_.size.area(),
                                 std::array<guint8, 4>{kBlankLevel, kBlankLevel, kBlankLevel, 0});
        const Owned<GstBuffer> buffer(gst_buffer_new_memdup(pixels.data(), 4 * pixels.size()));
        GST_BUFFER_FLAG_SET(buffer.get(), kBlankFlag);
        const Owned<GstCaps> caps(gst_caps_from_string((format_.caps() + ",format=RGBA").c_str()));
        blank_.reset(gst_sample_new(buffer.get(), caps.get(), nullptr, nullptr));
    }
    push(blank_.get(), now());
}

/// Switching with the frame itself leaves no moment in which a camera's frame could pass unkeyed.
void Keyer::beforeTracking(GstBuffer *frame) const
{
    g_object_set(tracker_, "enabled", !off_ && !GST_BUFFER_FLAG_IS_SET(frame, kBlankFlag), nullptr);
}

void Keyer::beforeCropping(GstPad *pad, GstBuffer *frame)
{
    GstVideoInfo info;
    if (!gst_video_info_from_caps(&info, Owned<GstCaps>(gst_pad_get_current_caps(pad)).get()))
        return;
    const double aspect = 1.0 * format_.size.width * format_.aspectNumerator * info.par_d /
                          format_.size.height / format_.aspectDenominator / info.par_n;
    const std::lock_guard lock(framing_);
    const auto seconds =
        static_cast<float>(frame->pts - std::exchange(framedAt_, frame->pts)) / GST_SECOND;
    const Box crop = framer_.crop({info.width, info.height}, aspect, peopleIn(frame), follows_,
                                  std::min(seconds, 0.2F));
    crop_ = crop;
    g_object_set(GST_PAD_PARENT(pad), "left", crop.left, "top", crop.top, "right",
                 info.width - crop.right, "bottom", info.height - crop.bottom, nullptr);
}

void Keyer::configure(const Options &options)
{
    if (options.background != background_)
        setBackground(options.background);
    off_ = options.off;
    follows_ = options.follow;
    people_ = options.people;
    g_object_set(tracker_, "max-subjects", people_, nullptr);
    if (std::exchange(wanted_, options.quality) != options.quality) {
        governor_.setWanted(options.quality);
        setQuality(options.quality);
    }
}

void Keyer::setBackground(const Background &background)
{
    GstElement *element = pipeline_["background"];
    std::unique_ptr<FrameLoop> loop;
    if (!background.image.empty()) {
        Backdrop backdrop(background);
        loop = std::move(backdrop.loop);
        if (!loop)
            g_object_set(element, "location", backdrop.path.c_str(), nullptr);
        setProperty(element, "fit", backdrop.contains ? "contain" : "cover");
        g_object_set(element, "color", backdrop.margin, "backdrop-blur", backdrop.soften, nullptr);
        setProperty(element, "mode", loop ? "color" : "image");
    } else {
        g_object_set(element, "color", background.colour.value_or(0), "strength", background.blur,
                     nullptr);
        setProperty(element, "mode", background.colour ? "color" : "blur");
    }
    // A plain colour may be keyed again downstream, where its light would be spill.
    g_object_set(element, "light-wrap", background.image.empty() ? 0.0 : kLightWrap, nullptr);
    feeder_.reset();
    if (loop)
        feeder_ = std::make_unique<BackdropFeeder>(element, std::move(loop), time_);
    background_ = background;
}

/// A missing object model is a warning that says how to get it.
void Keyer::setQuality(Quality quality)
{
    setProperty(tracker_, "speed-preset",
                std::array{"fast", "balanced", "best"}[static_cast<size_t>(quality)]);
    setProperty(tracker_, "object-model",
                quality == Quality::Best ? "track"
                : usesObjectModel_       ? "seed"
                                         : "none");
}

void Keyer::choose(Point point)
{
    if (!std::exchange(usesObjectModel_, true))
        setQuality(governor_.quality());
    const std::lock_guard lock(framing_);
    if (people_ == 1)
        chooseAutomatically();
    g_signal_emit_by_name(tracker_, "add-point", TRUE,
                          crop_.left + double{point.x} * crop_.width() / format_.size.width,
                          crop_.top + double{point.y} * crop_.height() / format_.size.height);
}

void Keyer::chooseAutomatically() const
{
    g_signal_emit_by_name(tracker_, "reset");
}

bool Keyer::update()
{
    if (inRealTime_ &&
        static_cast<double>(now() - governedAt_) > LoadGovernor::kIntervalSeconds * GST_SECOND)
        govern();
    const Owned<GstMessage> end = pipeline_.poll();
    if (end && end->type == GST_MESSAGE_ERROR)
        throw Failure(errorOf(end.get())->message);
    return !end;
}

void Keyer::govern()
{
    governedAt_ = now();
    const int frames = frames_.exchange(0);
    const int drops = drops_.exchange(0);
    // The few frames at the start or the end of a rest say nothing.
    if (frames < 10)
        return;
    g_autoptr(GstStructure) stats = nullptr;
    guint64 time = 0;
    g_object_get(tracker_, "stats", &stats, nullptr);
    gst_structure_get_uint64(stats, "mean-time", &time);
    const Quality before = governor_.quality();
    governor_.update(static_cast<double>(drops) / frames,
                     static_cast<double>(time) / static_cast<double>(format_.period()));
    if (governor_.quality() != before)
        setQuality(governor_.quality());
}

} // namespace mrf::tools::camera
