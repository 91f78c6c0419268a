// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>

#include "loaded_property.h"
#include "subject/seed_queue.h"

namespace mrf {

/// The application's seeds, kept for the next frame, each with the subject that was named when it
/// was set. Masks are read on the caller's thread, so that
/// the stream is not blocked. All methods are thread-safe.
class PendingSeeds {
public:
    explicit PendingSeeds(GstElement *element);

    LoadedProperty &maskFile() { return maskFile_; }
    LoadedProperty &box() { return box_; }
    LoadedProperty &points() { return points_; }
    LoadedProperty &backgroundPoints() { return backgroundPoints_; }
    LoadedProperty &strokesFile() { return strokesFile_; }
    bool start();
    void stop();

    int subject() const { return subject_; }
    void setSubject(int number) { subject_ = number; }

    void setBox(const Box &box);
    void addStroke(const Stroke &stroke);
    void addPoint(Point point, bool onSubject);
    bool setMask(GstSample *sample);
    void requestReset();
    /// Whether masks are read as label maps from now on.
    void setWantsLabels(bool wanted) { wantsLabels_ = wanted; }

    std::vector<SeedInput> take();

private:
    void add(SeedInput input, int subject);
    void readMask(const std::string &path, int subject);
    void readBox(const std::string &text, int subject);
    void readPoints(bool onSubject, const std::string &text, int subject);
    void readStrokes(const std::string &path, int subject);

    GstElement *element_;
    std::atomic<bool> wantsLabels_ = false;
    std::atomic<int> subject_ = 0;
    LoadedProperty maskFile_;
    LoadedProperty box_;
    LoadedProperty points_;
    LoadedProperty backgroundPoints_;
    LoadedProperty strokesFile_;
    Synchronized<SeedQueue> pending_;
};

} // namespace mrf
