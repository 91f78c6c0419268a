// SPDX-License-Identifier: MIT

#pragma once

#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>

#include <gio/gio.h>
#include <gst/gst.h>

// What mrf-camera and mrf-cut both need: errors, ownership, signals and the plugin.

namespace mrf::tools {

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

void warn(const std::string &text);

/// In lower case, with its dot.
std::string extensionOf(const std::string &path);

/// Makes the plugin's elements available, and returns its folder.
std::filesystem::path findPlugin();

/// From now on, a signal to stop only sets `stopSignal`, which is 0 until then.
void catchSignals();
int stopSignal();

} // namespace mrf::tools
