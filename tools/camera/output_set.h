// SPDX-License-Identifier: MIT

#pragma once

#include <map>
#include <mutex>

#include "options.h"
#include "recorder.h"
#include "window_output.h"

namespace mrf::tools::camera {

/// All outputs. Only the two `push` methods are for another thread than the main one.
class OutputSet {
public:
    enum class Kind { Window, PipeWire, Loopback, Recording };

    /// Caps with the format and the colorimetry that suit these outputs best.
    static std::string coloursFor(const Options &options, const VideoFormat &format);

    /// Replaces the one of this kind, or with null only closes it.
    void set(Kind kind, std::shared_ptr<Output> output);
    bool has(Kind kind) const { return outputs_.contains(kind); }
    bool empty() const { return outputs_.empty(); }
    /// Null if there is none.
    Window *window() const;

    void push(GstSample *sample, GstClockTime time) const;
    void pushSound(GstSample *sample, GstClockTime time) const;

    /// Call this often. An output that has failed is reported and removed, and the others go on.
    void update();
    bool isRead() const;
    bool needsFirstFrame() const;
    void closeAll();

    bool hasFailed() const { return failed_; }

private:
    using Outputs = std::map<Kind, std::shared_ptr<Output>>;

    Outputs snapshot() const;

    mutable std::mutex mutex_; // for changes of `outputs_`, and for other threads
    Outputs outputs_;
    bool failed_ = false;
};

} // namespace mrf::tools::camera
