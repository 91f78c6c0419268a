// SPDX-License-Identifier: MIT

#include "rig.h"

#include <unistd.h>

namespace mrf::test {
namespace {

std::shared_ptr<GstElement> make(const std::string &launch)
{
    GstElement *element =
        gst_parse_launch_full(launch.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, nullptr);
    if (!element)
        throw std::invalid_argument("cannot make " + launch);
    return {GST_ELEMENT(gst_object_ref_sink(element)), gst_object_unref};
}

std::string textOf(GstMessage *message)
{
    g_autoptr(GError) error = nullptr;
    gst_structure_get(gst_message_get_structure(message), "gerror", G_TYPE_ERROR, &error, nullptr);
    return error->message;
}

/// Ends the program if a test hangs.
class Watchdog : public testing::EmptyTestEventListener {
    void OnTestStart(const testing::TestInfo & /*test*/) override { alarm(120); }
};

} // namespace

std::string maskFile(const std::string &name)
{
    return MASKS_DIR "/" + name;
}

std::string seeded(const std::string &properties)
{
    return "mrfpropagate mask-location=\"" + maskFile("exact/grey.png") + "\" " + properties;
}

Port::Port(GstElement *element, const char *sink, const char *src)
    : harness(gst_harness_new_with_element(element, sink, src))
{
    gst_harness_set_live(harness, FALSE);
}

void Port::setVideo(const Video &next)
{
    video = next;
    gst_harness_set_src_caps(harness, gst_caps_ref(video.caps().get()));
}

GstFlowReturn Port::push(const Buffer &buffer) const
{
    return gst_harness_push(harness, gst_buffer_ref(buffer.get()));
}

void Port::seekTo(int frame) const
{
    send(gst_event_new_flush_start());
    send(gst_event_new_flush_stop(TRUE));
    GstSegment segment;
    gst_segment_init(&segment, GST_FORMAT_TIME);
    segment.start = segment.time = frame * kPeriod;
    send(gst_event_new_segment(&segment));
}

Image Port::pull() const
{
    return {own(gst_harness_try_pull(harness)),
            own(gst_pad_get_current_caps(harness->sinkpad)).get()};
}

std::string Port::events() const
{
    std::string names;
    while (GstEvent *event = gst_harness_try_pull_event(harness)) {
        names += (names.empty() ? "" : " ") + std::string(GST_EVENT_TYPE_NAME(event));
        gst_event_unref(event);
    }
    return names;
}

Rig::Rig(const std::string &launch, const Video &input, const char *outputCaps)
    : Port(make(launch).get(), "sink", "src"), bus_(gst_bus_new(), [](GstBus *bus) {
          gst_bus_set_flushing(bus, TRUE); // queued messages hold the element
          gst_object_unref(bus);
      })
{
    gst_element_set_bus(element(), bus_.get());
    if (outputCaps)
        gst_harness_set_sink_caps_str(harness, outputCaps);
    setVideo(input);
}

void Rig::set(const char *property, const std::string &value) const
{
    gst_util_set_object_arg(G_OBJECT(element()), property, value.c_str());
}

std::string Rig::get(const char *property) const
{
    g_auto(GValue) value = G_VALUE_INIT;
    g_object_get_property(G_OBJECT(element()), property, &value);
    g_autofree char *text =
        G_VALUE_HOLDS_STRING(&value) ? g_value_dup_string(&value) : gst_value_serialize(&value);
    return text ? text : "";
}

void Rig::restart()
{
    gst_element_set_state(element(), GST_STATE_READY);
    gst_harness_play(harness);
    send(gst_event_new_stream_start("again"));
    video.more += ",pixel-aspect-ratio=1/1"; // equal caps would not be sent again
    setVideo(video);
}

Image Rig::process(const Buffer &buffer) const
{
    EXPECT_EQ(push(buffer), GST_FLOW_OK);
    return pull();
}

Image Rig::processAt(const Buffer &buffer, int frame) const
{
    return process(timed(own(gst_buffer_copy(buffer.get())), frame));
}

Image Rig::play(int frame) const
{
    return process(timed(sceneFrame(video, Disc::at(frame)), frame));
}

std::vector<int> Rig::play(int first, int last) const
{
    std::vector<int> all;
    for (int frame = first; frame <= last; ++frame) {
        const std::vector<int> keys = play(frame).keys();
        all.insert(all.end(), keys.begin(), keys.end());
    }
    return all;
}

std::vector<std::string> Rig::warnings()
{
    readBus();
    return std::exchange(warnings_, {});
}

std::vector<std::string> Rig::reports()
{
    readBus();
    return std::exchange(reports_, {});
}

void Rig::readBus()
{
    while (GstMessage *message = gst_bus_pop(bus_.get())) {
        if (message->type == GST_MESSAGE_ERROR)
            ADD_FAILURE() << textOf(message);
        else if (message->type == GST_MESSAGE_WARNING)
            warnings_.push_back(textOf(message));
        else if (gst_message_has_name(message, "mrfpropagate"))
            reports_.emplace_back(
                gst_structure_get_string(gst_message_get_structure(message), "state"));
        gst_message_unref(message);
    }
}

std::string startError(const std::string &launch)
{
    const auto element = make(launch);
    g_autoptr(GstBus) bus = gst_bus_new();
    gst_element_set_bus(element.get(), bus);
    const bool failed =
        gst_element_set_state(element.get(), GST_STATE_PAUSED) == GST_STATE_CHANGE_FAILURE;
    g_autoptr(GstMessage) message = gst_bus_pop_filtered(bus, GST_MESSAGE_ERROR);
    gst_bus_set_flushing(bus, TRUE);
    gst_element_set_state(element.get(), GST_STATE_NULL);
    return failed && message ? textOf(message) : "";
}

testing::AssertionResult contains(const std::string &text, const std::string &part)
{
    return testing::AssertionResult(text.find(part) != std::string::npos)
           << "the text is: " << text;
}

testing::AssertionResult onlyOneContains(const std::vector<std::string> &texts,
                                         const std::string &part)
{
    if (texts.size() != 1)
        return testing::AssertionFailure() << "there are " << testing::PrintToString(texts);
    return contains(texts[0], part);
}

} // namespace mrf::test

int main(int argc, char **argv)
{
    testing::InitGoogleTest(&argc, argv);
    testing::UnitTest::GetInstance()->listeners().Append(new mrf::test::Watchdog);
    gst_init(&argc, &argv);
    g_log_set_always_fatal(static_cast<GLogLevelFlags>(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING));
    const int status = RUN_ALL_TESTS();
    gst_deinit();
    return status;
}
