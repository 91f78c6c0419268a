// SPDX-License-Identifier: MIT

#include "cut/stream_probe.h"

#include "common/program.h"

namespace mrf::tools::cut {
namespace {

/// Takes the parts that `stated` knows.
void merge(GstVideoColorimetry &colours, const GstVideoColorimetry &stated)
{
    const auto take = [](auto &part, auto value) {
        part = static_cast<int>(value) != 0 ? value : part;
    };
    take(colours.range, stated.range);
    take(colours.matrix, stated.matrix);
    take(colours.transfer, stated.transfer);
    take(colours.primaries, stated.primaries);
}

bool hasDecoder(const char *kind)
{
    GList *decoders =
        gst_element_factory_list_get_elements(GST_ELEMENT_FACTORY_TYPE_DECODER, GST_RANK_MARGINAL);
    GList *fitting = gst_element_factory_list_filter(
        decoders, Owned<GstCaps>(gst_caps_new_empty_simple(kind)).get(), GST_PAD_SINK, FALSE);
    const bool found = fitting != nullptr;
    gst_plugin_feature_list_free(fitting);
    gst_plugin_feature_list_free(decoders);
    return found;
}

template <typename Object, typename Visit>
void forEach(GstIterator *iterator, Visit visit)
{
    gst_iterator_foreach(
        iterator,
        [](const GValue *item, gpointer data) {
            (*static_cast<Visit *>(data))(static_cast<Object *>(g_value_get_object(item)));
        },
        &visit);
    gst_iterator_free(iterator);
}

} // namespace

void StreamProbe::watch(GstElement *decodebin)
{
    const auto added = +[](GstBin *, GstElement *element, gpointer self) {
        static_cast<StreamProbe *>(self)->watchElement(element);
    };
    g_signal_connect(decodebin, "element-added", G_CALLBACK(added), this);
}

void StreamProbe::watchElement(GstElement *element)
{
    const std::string name = GST_OBJECT_NAME(gst_element_get_factory(element));
    const std::lock_guard lock(mutex_);
    isPng_ |= name == "pngdec";
    isVp8_ |= name.find("vp8") != std::string::npos;
    if (name != "h264parse" && name != "h265parse" && name != "vp9parse")
        return;
    isParsed_ = true;
    for (const char *pad : {"sink", "src"})
        gst_pad_add_probe(
            Owned<GstPad>(gst_element_get_static_pad(element, pad)).get(),
            GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
            [](GstPad *watched, GstPadProbeInfo *info, gpointer self) {
                static_cast<StreamProbe *>(self)->takeFromParser(info, GST_PAD_IS_SINK(watched));
                return GST_PAD_PROBE_OK;
            },
            this, nullptr);
}

/// The parser would repeat the container's colorimetry, and 1.22's qtdemux calls every range
/// limited. So it does not get to see that.
void StreamProbe::takeFromParser(GstPadProbeInfo *info, bool isInput)
{
    GstEvent *event = GST_PAD_PROBE_INFO_EVENT(info);
    if (event->type != GST_EVENT_CAPS)
        return;
    GstCaps *caps = nullptr;
    gst_event_parse_caps(event, &caps);
    const char *text = gst_structure_get_string(gst_caps_get_structure(caps, 0), "colorimetry");
    if (!text)
        return;
    const std::lock_guard lock(mutex_);
    gst_video_colorimetry_from_string(isInput ? &container_ : &bitstream_, text);
    if (!isInput)
        return;
    const Owned<GstCaps> bare(gst_caps_copy(caps));
    gst_structure_remove_field(gst_caps_get_structure(bare.get(), 0), "colorimetry");
    info->data = gst_event_new_caps(bare.get());
    gst_event_unref(event);
}

bool StreamProbe::correctColours(GstVideoInfo &info)
{
    const std::lock_guard lock(mutex_);
    if (isPng_ && GST_VIDEO_INFO_FORMAT(&info) == GST_VIDEO_FORMAT_ARGB64)
        throw Failure(
            "This GStreamer garbles 16-bit PNG. Give such pictures as a numbered sequence.");
    if (!GST_VIDEO_INFO_IS_YUV(&info))
        return true;
    GstVideoColorimetry stated = container_;
    merge(stated, bitstream_);
    if (isVp8_)
        stated.matrix = GST_VIDEO_COLOR_MATRIX_BT601;
    merge(info.colorimetry, stated);
    return !isParsed_ || stated.matrix != GST_VIDEO_COLOR_MATRIX_UNKNOWN ||
           stated.transfer != GST_VIDEO_TRANSFER_UNKNOWN;
}

SoundTracks soundTracksOf(GstElement *decodebin)
{
    SoundTracks tracks;
    const auto count = [&](GstPad *pad) {
        const Owned<GstCaps> caps(gst_pad_get_current_caps(pad));
        const GstStructure *kind = caps ? gst_caps_get_structure(caps.get(), 0) : nullptr;
        if (!kind || !g_str_has_prefix(gst_structure_get_name(kind), "audio/"))
            return;
        ++tracks.count;
        if (!gst_structure_has_name(kind, "audio/x-raw") &&
            !hasDecoder(gst_structure_get_name(kind)))
            tracks.undecodable = gst_structure_get_name(kind);
        tracks.allAac &= gst_structure_has_name(kind, "audio/mpeg") &&
                         g_strcmp0(gst_structure_get_string(kind, "stream-format"), "raw") == 0;
    };
    forEach<GstElement>(gst_bin_iterate_elements(GST_BIN(decodebin)), [&](GstElement *element) {
        if (gst_element_factory_list_is_type(gst_element_get_factory(element),
                                             GST_ELEMENT_FACTORY_TYPE_DEMUXER))
            forEach<GstPad>(gst_element_iterate_src_pads(element), count);
    });
    return tracks;
}

void decodeOnly(GstElement *decodebin, GstElementFactoryListType media)
{
    const auto select =
        +[](GstElement *, GstPad *, GstCaps *, GstElementFactory *factory, gpointer wanted) {
            constexpr int kTry = 0;
            constexpr int kExpose = 1;
            return gst_element_factory_list_is_type(factory, GST_ELEMENT_FACTORY_TYPE_DECODER) &&
                           !gst_element_factory_list_is_type(
                               factory, *static_cast<GstElementFactoryListType *>(wanted))
                       ? kExpose
                       : kTry;
        };
    g_signal_connect_data(
        decodebin, "autoplug-select", G_CALLBACK(select), new GstElementFactoryListType(media),
        [](gpointer wanted, GClosure *) {
            delete static_cast<GstElementFactoryListType *>(wanted);
        },
        GConnectFlags{});
}

bool hasOrientationTag(GstElement *sink)
{
    const Owned<GstPad> pad(gst_element_get_static_pad(sink, "sink"));
    bool found = false;
    for (guint index = 0;
         GstEvent *event = gst_pad_get_sticky_event(pad.get(), GST_EVENT_TAG, index); ++index) {
        GstTagList *tags = nullptr;
        gst_event_parse_tag(event, &tags);
        const char *value = nullptr;
        found |= gst_tag_list_peek_string_index(tags, GST_TAG_IMAGE_ORIENTATION, 0, &value) &&
                 !g_str_equal(value, "rotate-0");
        gst_event_unref(event);
    }
    return found;
}

} // namespace mrf::tools::cut
