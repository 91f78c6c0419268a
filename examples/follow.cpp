// SPDX-License-Identifier: MIT

// Seeds mrfpropagate with a picture that GStreamer decodes, and prints what it reports.

#include <gst/gst.h>

namespace {

/// Waits for the next message that matters here, and prints it. Returns its type.
GstMessageType showNextMessage(GstElement *pipeline)
{
    g_autoptr(GstBus) bus = gst_element_get_bus(pipeline);
    g_autoptr(GstMessage) message = gst_bus_timed_pop_filtered(
        bus, GST_CLOCK_TIME_NONE,
        static_cast<GstMessageType>(GST_MESSAGE_ELEMENT | GST_MESSAGE_WARNING | GST_MESSAGE_ERROR |
                                    GST_MESSAGE_EOS));
    g_autoptr(GError) error = nullptr;
    if (message->type == GST_MESSAGE_ERROR) {
        gst_message_parse_error(message, &error, nullptr);
    } else if (message->type == GST_MESSAGE_WARNING) {
        gst_message_parse_warning(message, &error, nullptr);
    } else if (gst_message_has_name(message, "mrfpropagate")) {
        const GstStructure *report = gst_message_get_structure(message);
        GstClockTime time = 0;
        gst_structure_get_clock_time(report, "stream-time", &time);
        g_print("%.2f s: %s\n", static_cast<double>(time) / GST_SECOND,
                gst_structure_get_string(report, "state"));
    }
    if (error)
        g_printerr("%s\n", error->message);
    return message->type;
}

/// Makes a pipeline that decodes `path` into `rest`, or prints the error and returns null.
GstElement *decodeInto(const char *path, const char *rest)
{
    g_autoptr(GError) error = nullptr;
    g_autofree char *launch = g_strconcat("filesrc name=file ! decodebin ! ", rest, nullptr);
    GstElement *pipeline =
        gst_parse_launch_full(launch, nullptr, GST_PARSE_FLAG_FATAL_ERRORS, &error);
    if (pipeline)
        gst_child_proxy_set(GST_CHILD_PROXY(pipeline), "file::location", path, nullptr);
    else
        g_printerr("%s\n", error->message);
    return pipeline;
}

GstSample *loadPicture(const char *path)
{
    g_autoptr(GstElement) pipeline = decodeInto(path, "fakesink name=sink");
    GstSample *picture = nullptr;
    if (!pipeline)
        return nullptr;
    gst_element_set_state(pipeline, GST_STATE_PAUSED);
    if (gst_element_get_state(pipeline, nullptr, nullptr, GST_CLOCK_TIME_NONE) ==
        GST_STATE_CHANGE_SUCCESS)
        gst_child_proxy_get(GST_CHILD_PROXY(pipeline), "sink::last-sample", &picture, nullptr);
    else
        showNextMessage(pipeline);
    gst_element_set_state(pipeline, GST_STATE_NULL);
    return picture;
}

} // namespace

int main(int argc, char **argv)
{
    gst_init(&argc, &argv);
    if (argc != 3 && argc != 4) {
        g_printerr("usage: %s VIDEO MASK [SINK]\n", argv[0]);
        return 2;
    }
    g_autofree char *rest =
        g_strconcat("mrfpropagate name=tracker ! mrfbackground ! videoconvert ! ",
                    argc == 4 ? argv[3] : "autovideosink", nullptr);
    g_autoptr(GstElement) pipeline = decodeInto(argv[1], rest);
    g_autoptr(GstSample) mask = loadPicture(argv[2]);
    if (!pipeline || !mask)
        return 1;

    g_autoptr(GstElement) tracker = gst_bin_get_by_name(GST_BIN(pipeline), "tracker");
    gboolean accepted = FALSE;
    g_signal_emit_by_name(tracker, "set-mask", mask, &accepted);
    if (!accepted) {
        g_printerr("%s is not a picture that can be a mask\n", argv[2]);
        return 1;
    }

    gst_element_set_state(pipeline, GST_STATE_PLAYING);
    GstMessageType type = GST_MESSAGE_UNKNOWN;
    while (type != GST_MESSAGE_EOS && type != GST_MESSAGE_ERROR)
        type = showNextMessage(pipeline);
    gst_element_set_state(pipeline, GST_STATE_NULL);
    return type == GST_MESSAGE_EOS ? 0 : 1;
}
