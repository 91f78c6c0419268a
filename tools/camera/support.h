// SPDX-License-Identifier: MIT

#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include <gst/gst.h>

namespace camera {

/// Its message tells the user what is wrong and what to do.
using Failure = std::runtime_error;

struct Unref {
    void operator()(GstElement *element) const { gst_object_unref(element); }
    void operator()(GstPad *pad) const { gst_object_unref(pad); }
    void operator()(GstBus *bus) const { gst_object_unref(bus); }
    void operator()(GstCaps *caps) const { gst_caps_unref(caps); }
    void operator()(GstMessage *message) const { gst_message_unref(message); }
    void operator()(GstSample *sample) const { gst_sample_unref(sample); }
    void operator()(GError *error) const { g_error_free(error); }
    void operator()(char *text) const { g_free(text); }
};

template <typename T>
using Owned = std::unique_ptr<T, Unref>;

/// A pipeline, which is stopped when it goes out of scope.
class Pipeline {
public:
    explicit Pipeline(const std::string &description)
    {
        GError *failure = nullptr;
        pipeline_.reset(gst_parse_launch_full(description.c_str(), nullptr,
                                              GST_PARSE_FLAG_FATAL_ERRORS, &failure));
        if (const Owned<GError> error{failure})
            throw Failure(std::string("GStreamer says: ") + error->message +
                          ". Install gstreamer1.0-plugins-base and gstreamer1.0-plugins-good.");
        gst_object_ref_sink(get());
    }
    Pipeline(const Pipeline &) = delete;
    Pipeline &operator=(const Pipeline &) = delete;
    ~Pipeline() { gst_element_set_state(get(), GST_STATE_NULL); }

    GstElement *get() const { return pipeline_.get(); }

    /// Null if there is no such element.
    Owned<GstElement> operator[](const char *name) const
    {
        return Owned<GstElement>(gst_bin_get_by_name(GST_BIN(get()), name));
    }

    Owned<GstMessage> pop(GstClockTime timeout, unsigned types) const
    {
        return Owned<GstMessage>(gst_bus_timed_pop_filtered(GST_ELEMENT_BUS(get()), timeout,
                                                            static_cast<GstMessageType>(types)));
    }

private:
    Owned<GstElement> pipeline_;
};

/// Of an error or a warning.
inline Owned<GError> errorOf(GstMessage *message)
{
    GError *error = nullptr;
    if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR)
        gst_message_parse_error(message, &error, nullptr);
    else
        gst_message_parse_warning(message, &error, nullptr);
    return Owned<GError>(error);
}

inline bool hasElement(const char *name)
{
    return gst_registry_check_feature_version(gst_registry_get(), name, 0, 0, 0);
}

} // namespace camera
