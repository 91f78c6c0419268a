// SPDX-License-Identifier: MIT

#pragma once

#include <exception>
#include <memory>
#include <mutex>

#include <gst/gst.h>

// C++ helpers for GStreamer's C API: ownership, locking, exceptions and enums.

GST_DEBUG_CATEGORY_EXTERN(mrf_debug);
#define GST_CAT_DEFAULT mrf_debug

namespace mrf {

struct Unref {
    void operator()(GstBuffer *buffer) const { gst_buffer_unref(buffer); }
    void operator()(GstCaps *caps) const { gst_caps_unref(caps); }
    void operator()(GstEvent *event) const { gst_event_unref(event); }
    void operator()(GstQuery *query) const { gst_query_unref(query); }
    void operator()(GstPad *pad) const { gst_object_unref(pad); }
    void operator()(GstElement *element) const { gst_object_unref(element); }
    void operator()(char *text) const { g_free(text); }
    void operator()(GstBufferPool *pool) const
    {
        gst_buffer_pool_set_active(pool, FALSE);
        gst_object_unref(pool);
    }
};

/// Owns one reference.
template <typename T>
using GstPtr = std::unique_ptr<T, Unref>;

inline GstPtr<GstPad> addRef(GstPad *pad)
{
    return GstPtr<GstPad>(pad ? GST_PAD(gst_object_ref(pad)) : nullptr);
}

/// A value guarded by a mutex.
template <typename T>
class Synchronized {
public:
    T get() const
    {
        const std::lock_guard lock(mutex_);
        return value_;
    }

    void set(T value)
    {
        const std::lock_guard lock(mutex_);
        std::swap(value_, value);
    }

    /// Calls `use` with the value, under the lock.
    template <typename Use>
    auto with(Use use)
    {
        const std::lock_guard lock(mutex_);
        return use(value_);
    }

private:
    mutable std::mutex mutex_;
    T value_{};
};

/// Runs the body of a callback. An exception posts an element error, and `failure` is returned.
template <typename Result, typename Body>
Result guarded(gpointer element, Result failure, Body body) noexcept
{
    try {
        return body();
    } catch (const std::exception &error) {
        GST_ELEMENT_ERROR(element, LIBRARY, FAILED, ("Internal failure: %s", error.what()),
                          (nullptr));
        return failure;
    }
}

template <typename Body>
bool guarded(gpointer element, Body body) noexcept
{
    return guarded(element, false, [&] {
        body();
        return true;
    });
}

/// The flags of a property that may be set at any time.
constexpr auto kLiveProperty = static_cast<GParamFlags>(
    int{G_PARAM_READWRITE} | int{G_PARAM_STATIC_STRINGS} | GST_PARAM_MUTABLE_PLAYING);
constexpr auto kControllableProperty =
    static_cast<GParamFlags>(int{kLiveProperty} | GST_PARAM_CONTROLLABLE);

template <typename Enum>
constexpr GEnumValue choice(Enum value, const char *nick, const char *description)
{
    return {static_cast<int>(value), description, nick};
}

/// `values` must be static, and end with an empty one.
inline GType registerEnum(const char *name, const GEnumValue *values)
{
    const GType type = g_enum_register_static(name, values);
    gst_type_mark_as_plugin_api(type, GstPluginAPIFlags{});
    return type;
}

} // namespace mrf
