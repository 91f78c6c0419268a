// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>

#include "loaded_property.h"
#include "seed/seed_input.h"

namespace mrf {

/// The application's seeds, kept for the next frame. Masks are read on the caller's thread, so that
/// the stream is not blocked. All methods are thread-safe.
class PendingSeeds {
public:
    explicit PendingSeeds(GstElement *element);

    LoadedProperty &maskFile() { return maskFile_; }
    LoadedProperty &box() { return box_; }
    LoadedProperty &strokesFile() { return strokesFile_; }
    bool start() { return maskFile_.start() && box_.start() && strokesFile_.start(); }
    void stop();

    void setBox(const Box &box);
    void addStroke(const Stroke &stroke);
    bool setMask(GstSample *sample);
    void requestReset();
    /// Whether masks are read as label maps from now on.
    void setWantsLabels(bool wanted) { wantsLabels_ = wanted; }

    SeedInput take();

private:
    void add(SeedInput input);
    void readMask(const std::string &path, bool atStart);
    void readBox(const std::string &text, bool atStart);
    void readStrokes(const std::string &path);

    GstElement *element_;
    std::atomic<bool> wantsLabels_ = false;
    LoadedProperty maskFile_;
    LoadedProperty box_;
    LoadedProperty strokesFile_;
    Synchronized<SeedInput> pending_;
};

} // namespace mrf
