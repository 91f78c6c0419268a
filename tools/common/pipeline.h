// SPDX-License-Identifier: MIT

#pragma once

#include <functional>

#include "common/program.h"

namespace mrf::tools {

/// The start of an output that drops frames when it is slow.
constexpr const char *kLeakySource =
    "appsrc name=in format=time is-live=true max-bytes=0 max-buffers=2 leaky-type=downstream";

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

} // namespace mrf::tools
