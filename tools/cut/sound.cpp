// SPDX-License-Identifier: MIT

#include "cut/sound.h"

#include <utility>

#include <gst/audio/audio.h>

namespace mrf::tools::cut {
namespace {

bool isCopied(const Source &source, Container container, Trim trim)
{
    return container == Container::Mp4 && source.sound.allAac && trim.isWhole();
}

/// Clips raw sound to a Trim, to the sample, and makes its start the running time 0.
struct Trimmer {
    GstSegment kept;
    GstSegment incoming{};
    GstAudioInfo format{};
    GstClockTime lastTime = GST_CLOCK_TIME_NONE; // as it came
    GstClockTime nextTime = 0;

    GstPadProbeReturn takeEvent(GstPadProbeInfo &probe)
    {
        auto *event = static_cast<GstEvent *>(probe.data);
        if (event->type == GST_EVENT_CAPS) {
            GstCaps *caps = nullptr;
            gst_event_parse_caps(event, &caps);
            gst_audio_info_from_caps(&format, caps);
        } else if (event->type == GST_EVENT_SEGMENT) {
            gst_event_copy_segment(event, &incoming);
            probe.data = gst_event_new_segment(&kept);
            gst_event_unref(event);
        } else if (event->type == GST_EVENT_GAP) {
            return GST_PAD_PROBE_DROP;
        }
        return GST_PAD_PROBE_OK;
    }

    GstPadProbeReturn takeBuffer(GstPadProbeInfo &probe)
    {
        GstBuffer *buffer = gst_buffer_make_writable(static_cast<GstBuffer *>(probe.data));
        probe.data = buffer;
        GstClockTime time = GST_CLOCK_TIME_NONE;
        if (GST_BUFFER_PTS_IS_VALID(buffer))
            time = gst_segment_to_running_time(&incoming, GST_FORMAT_TIME,
                                               std::max(buffer->pts, incoming.start));
        // 1.22's qtdemux gives all raw sound of over 64 kHz the same time.
        buffer->pts = GST_CLOCK_TIME_IS_VALID(time) && time != std::exchange(lastTime, time)
                          ? time
                          : nextTime;
        nextTime = buffer->pts + gst_util_uint64_scale_int(gst_buffer_get_size(buffer) / format.bpf,
                                                           GST_SECOND, format.rate);
        buffer->dts = GST_CLOCK_TIME_NONE;
        probe.data = gst_audio_buffer_clip(buffer, &kept, format.rate, format.bpf);
        return probe.data ? GST_PAD_PROBE_OK : GST_PAD_PROBE_HANDLED;
    }
};

} // namespace

std::string describeSound(const Source &source, Container container, Trim trim)
{
    if (source.sound.count == 0)
        return "";
    const bool copies = isCopied(source, container, trim);
    const std::string kind = copies ? "audio/mpeg" : "audio/x-raw";
    std::string launch = " filesrc name=sound ! decodebin name=tracks caps=" + kind;
    for (int track = 0; track < source.sound.count; ++track) {
        const std::string number = std::to_string(track);
        // One track may be stored far ahead of another.
        launch += " tracks. ! " + kind;
        launch += " ! queue name=track" + number +
                  " max-size-buffers=0 max-size-time=0 max-size-bytes=30000000 ! ";
        // The muxers refuse raw sound with gaps.
        if (!copies)
            launch += "audioconvert dithering=none ! audiorate skip-to-first=true ! ";
        if (copies)
            launch += "aacparse";
        else if (container == Container::Mp4)
            launch += "audioconvert ! audioresample ! avenc_aac bitrate=256000 ! aacparse";
        else // qtmux stores only 16 bits of the rate
            launch += std::string("audioresample ! audioconvert dithering=none ! "
                                  "audio/x-raw,format={S24LE,S16LE}") +
                      (container == Container::Mov ? ",rate=[1,48000]" : "");
        launch += " ! queue ! mux.audio_" + number;
    }
    return launch;
}

void connectSound(const Pipeline &pipeline, const Source &source, Container container, Trim trim)
{
    if (source.sound.count == 0)
        return;
    g_object_set(pipeline["sound"], "location", source.path.c_str(), nullptr);
    decodeOnly(pipeline["tracks"], GST_ELEMENT_FACTORY_TYPE_MEDIA_AUDIO);
    GstSegment kept;
    gst_segment_init(&kept, GST_FORMAT_TIME);
    kept.start = kept.position = trim.start;
    kept.stop = trim.stop;
    for (int track = 0; track < source.sound.count && !isCopied(source, container, trim); ++track) {
        GstElement *queue = pipeline[("track" + std::to_string(track)).c_str()];
        gst_pad_add_probe(
            Owned<GstPad>(gst_element_get_static_pad(queue, "src")).get(),
            static_cast<GstPadProbeType>(GST_PAD_PROBE_TYPE_BUFFER |
                                         GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM),
            [](GstPad *, GstPadProbeInfo *probe, gpointer data) {
                auto *trimmer = static_cast<Trimmer *>(data);
                return GST_IS_EVENT(probe->data) ? trimmer->takeEvent(*probe)
                                                 : trimmer->takeBuffer(*probe);
            },
            new Trimmer{kept}, [](gpointer data) { delete static_cast<Trimmer *>(data); });
    }
}

} // namespace mrf::tools::cut
