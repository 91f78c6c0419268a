// SPDX-License-Identifier: MIT

#pragma once

#include <gst/check/gstharness.h>
#include <gtest/gtest.h>

#include "scene.h"

namespace mrf::test {

/// The IoU above which a matte counts as tracking a disc. It checks the data flow, not accuracy.
constexpr double kMinIou = 0.8;

constexpr bool kHaveOpenCv = MRF_HAVE_OPENCV;

/// A file made by make_masks.py.
std::string maskFile(const std::string &name);

/// `mrfpropagate`, seeded from a file for frame 0 of the scene, with more properties.
std::string seeded(const std::string &properties = "");

/// A harness on some pads of an element. Its source is not live.
class Port {
public:
    Port(GstElement *element, const char *sink, const char *src);
    Port(const Port &) = delete;
    Port &operator=(const Port &) = delete;
    ~Port() { gst_harness_teardown(harness); }

    void setVideo(const Video &next);
    GstFlowReturn push(const Buffer &buffer) const;
    bool send(GstEvent *event) const { return gst_harness_push_event(harness, event); }
    /// Flushes, and starts a segment at a frame.
    void seekTo(int frame) const;
    /// Throws if nothing has come out.
    Image pull() const;
    /// The names of the events that have come out since the last call.
    std::string events() const;

    GstHarness *harness;
    Video video;
};

/// An element with a harness on its video pads, and a bus.
class Rig : public Port {
public:
    explicit Rig(const std::string &launch, const Video &input = {},
                 const char *outputCaps = nullptr);

    GstElement *element() const { return harness->element; }
    void set(const char *property, const std::string &value) const;
    std::string get(const char *property) const;
    std::string state() const { return get("state"); }
    /// Goes to READY and back, and starts a new stream.
    void restart();

    Image process(const Buffer &buffer) const;
    /// Processes a copy of the buffer, with the time of a frame.
    Image processAt(const Buffer &buffer, int frame) const;
    /// Processes a frame of the scene.
    Image play(int frame) const;
    /// Processes the frames from `first` to `last`, and gives their keys end to end.
    std::vector<int> play(int first, int last) const;

    /// The texts of the warnings, and the states reported, since the last call of the same.
    std::vector<std::string> warnings();
    std::vector<std::string> reports();

private:
    void readBus();

    std::shared_ptr<GstBus> bus_;
    std::vector<std::string> warnings_;
    std::vector<std::string> reports_;
};

/// The error with which an element refuses to start, or nothing.
std::string startError(const std::string &launch);

testing::AssertionResult contains(const std::string &text, const std::string &part);
/// Whether there is exactly one text, and it has `part` in it.
testing::AssertionResult onlyOneContains(const std::vector<std::string> &texts,
                                         const std::string &part);

} // namespace mrf::test
