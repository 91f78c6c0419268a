// SPDX-License-Identifier: MIT

#include "common/window.h"

#include <utility>

#include <gst/video/navigation.h>

namespace mrf::tools {
namespace {

constexpr GstClockTime kTimePerLine = 700 * GST_MSECOND;
constexpr GstClockTime kLeastTime = 1500 * GST_MSECOND;

std::string describe(const std::string &advice)
{
    if (!g_getenv("DISPLAY") && !g_getenv("WAYLAND_DISPLAY"))
        throw Failure("There is no display for a window." + advice);
    const char *text = "textoverlay name=text silent=true halignment=left valignment=top "
                       "line-alignment=left shaded-background=true shading-value=140 "
                       "draw-shadow=false wrap-mode=none font-desc=\"Monospace 10\" ! ";
    return std::string(kLeakySource) + " ! videoconvert ! videoflip name=mirror ! " +
           (hasElement("textoverlay") ? text : "") +
           "videoconvert ! videoscale ! autovideosink name=sink sync=false";
}

bool isClosedWindow(GstMessage *message)
{
    return g_str_has_suffix(errorOf(message)->message, "window was closed") ||
           g_str_equal(errorOf(message)->message, "Quit requested");
}

} // namespace

Window::Window(const std::string &advice) : pipeline_(describe(advice))
{
    gst_pad_add_probe(
        Owned<GstPad>(gst_element_get_static_pad(pipeline_["in"], "src")).get(),
        GST_PAD_PROBE_TYPE_EVENT_UPSTREAM,
        [](GstPad *, GstPadProbeInfo *info, gpointer self) {
            static_cast<Window *>(self)->onEvent(GST_PAD_PROBE_INFO_EVENT(info));
            return GST_PAD_PROBE_OK;
        },
        this, nullptr);
    gst_element_set_state(pipeline_.get(), GST_STATE_READY);
    // With no sink that works, autovideosink only warns, and shows nothing.
    if (const Owned<GstMessage> problem = pipeline_.pop(0, GST_MESSAGE_ERROR | GST_MESSAGE_WARNING))
        throw Failure(std::string("No window can be opened (") + errorOf(problem.get())->message +
                      "). On Wayland, install GStreamer's OpenGL plugin, gstreamer1.0-gl." +
                      advice);
    pipeline_.play();
}

void Window::setMirrored(bool mirrored)
{
    if (std::exchange(mirrored_, mirrored) != mirrored)
        setProperty(pipeline_["mirror"], "video-direction", mirrored ? "horiz" : "identity");
}

void Window::say(const std::string &text, bool stays)
{
    GstElement *overlay = pipeline_["text"];
    const Owned<char> valid(g_utf8_make_valid(text.c_str(), -1));
    if (!overlay)
        return g_print("%s\n", valid.get());
    g_object_set(overlay, "text", Owned<char>(g_markup_escape_text(valid.get(), -1)).get(),
                 "silent", FALSE, nullptr);
    silentAt_ = now() + kLeastTime + kTimePerLine * std::ranges::count(text, '\n');
    if (stays)
        silentAt_.reset();
}

/// On the sink's thread. The elements between have undone their scaling and mirroring.
void Window::onEvent(GstEvent *event)
{
    const GstNavigationEventType type = gst_navigation_event_get_type(event);
    const char *key = nullptr;
    int button = 0;
    double x = 0;
    double y = 0;
    const std::lock_guard lock(mutex_);
    const auto add = [&](Input::Kind kind) {
        inputs_.push_back({kind, "", button, {static_cast<float>(x), static_cast<float>(y)}});
    };
    if (type == GST_NAVIGATION_EVENT_KEY_PRESS && gst_navigation_event_parse_key_event(event, &key))
        inputs_.push_back({Input::Kind::Key, Owned<char>(g_ascii_strdown(key, -1)).get()});
    else if (type == GST_NAVIGATION_EVENT_MOUSE_MOVE &&
             gst_navigation_event_parse_mouse_move_event(event, &x, &y))
        add(Input::Kind::Move);
    else if (type == GST_NAVIGATION_EVENT_MOUSE_BUTTON_PRESS &&
             gst_navigation_event_parse_mouse_button_event(event, &button, &x, &y))
        add(Input::Kind::Press);
    else if (type == GST_NAVIGATION_EVENT_MOUSE_BUTTON_RELEASE &&
             gst_navigation_event_parse_mouse_button_event(event, &button, &x, &y))
        add(Input::Kind::Release);
}

std::vector<Window::Input> Window::takeInputs()
{
    const std::lock_guard lock(mutex_);
    return std::exchange(inputs_, {});
}

void Window::push(GstSample *sample, GstClockTime time)
{
    pushAt(pipeline_["in"], sample, time);
}

bool Window::update()
{
    if (silentAt_ && now() > *silentAt_) {
        silentAt_.reset();
        g_object_set(pipeline_["text"], "silent", TRUE, nullptr);
    }
    const Owned<GstMessage> end = pipeline_.poll();
    if (end && end->type == GST_MESSAGE_ERROR && !isClosedWindow(end.get()))
        throw Failure(std::string("The window has failed: ") + errorOf(end.get())->message);
    return !end;
}

} // namespace mrf::tools
