// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "loaded_property.h"
#include "seed.h"
#include "seed/marks.h"

namespace mrf {

/// What the application says about the subject, kept for the next frame. Masks are read on the
/// caller's thread, so that the stream is not held up. Any thread may call anything.
class SeedInbox {
public:
    struct Requests {
        bool reset = false; // comes before the rest
        std::optional<Seed> seed;
        std::optional<Seed> hint; // a guide or strokes from mask_sink
        Marks marks;              // a box and strokes
    };

    explicit SeedInbox(GstElement *element);

    LoadedProperty &maskFile() { return maskFile_; }
    LoadedProperty &box() { return box_; }
    LoadedProperty &strokesFile() { return strokesFile_; }
    bool start() { return maskFile_.start() && box_.start() && strokesFile_.start(); }
    void stop();

    void setBox(const Box &box);
    void addStroke(const Stroke &stroke);
    bool setMask(GstSample *sample);
    void offer(Seed seed);
    void requestReset();

    Requests take();

private:
    void readMask(const std::string &path, bool atStart);
    void readBox(const std::string &text, bool atStart);
    void readStrokes(const std::string &path);

    GstElement *element_;
    LoadedProperty maskFile_;
    LoadedProperty box_;
    LoadedProperty strokesFile_;
    Shared<Requests> requests_;
};

} // namespace mrf
