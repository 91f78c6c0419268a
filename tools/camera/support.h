// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>

#include <gio/gio.h>
#include <gst/gst.h>

namespace camera {

/// Its message tells the user what is wrong and what to do.
using Failure = std::runtime_error;

struct Unref {
    void operator()(GstBuffer *buffer) const { gst_buffer_unref(buffer); }
    void operator()(GstCaps *caps) const { gst_caps_unref(caps); }
    void operator()(GstMessage *message) const { gst_message_unref(message); }
    void operator()(GstSample *sample) const { gst_sample_unref(sample); }
    void operator()(GstStructure *structure) const { gst_structure_free(structure); }
    void operator()(GError *error) const { g_error_free(error); }
    void operator()(GKeyFile *file) const { g_key_file_unref(file); }
    void operator()(GVariant *value) const { g_variant_unref(value); }
    void operator()(char *text) const { g_free(text); }
    void operator()(gpointer object) const { g_object_unref(object); }
};

template <typename T>
using Owned = std::unique_ptr<T, Unref>;

/// Is called on a streaming thread.
using SampleHandler = std::function<void(GstSample *)>;

/// A pipeline on the system clock, which is stopped when it goes out of scope.
class Pipeline {
public:
    explicit Pipeline(const std::string &description);
    Pipeline(const Pipeline &) = delete;
    Pipeline &operator=(const Pipeline &) = delete;
    ~Pipeline() { stop(); }

    GstElement *get() const { return pipeline_.get(); }
    void play() const { gst_element_set_state(get(), GST_STATE_PLAYING); }
    void stop() const { gst_element_set_state(get(), GST_STATE_NULL); }

    /// The element of this name, which the pipeline holds, or null.
    GstElement *operator[](const char *name) const;

    Owned<GstMessage> pop(GstClockTime timeout, unsigned types) const;

    /// Prints the warnings that have come. Returns an error or the end of the stream, or null.
    Owned<GstMessage> poll() const;

private:
    Owned<GstElement> pipeline_;
};

/// Of an error or a warning.
Owned<GError> errorOf(GstMessage *message);

bool hasElement(const char *name);
void setProperty(GstElement *element, const char *name, const std::string &value);

/// Gives each sample of an `appsink` to `handler`, and null at the end of the stream.
void onSamples(GstElement *sink, SampleHandler handler);

/// Gives an `appsrc` a sample's data at another time, or the end of the stream for null.
void pushAt(GstElement *source, GstSample *sample, GstClockTime time);

GstClockTime runningTimeOf(GstSample *sample);
/// Of the system clock.
GstClockTime now();

/// In lower case, with its dot.
std::string extensionOf(const std::string &path);

void warn(const std::string &text);

} // namespace camera
