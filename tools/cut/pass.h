// SPDX-License-Identifier: MIT

#pragma once

#include "cut/proxy.h"

namespace mrf::tools::cut {

/// What tracking in one direction has found of one subject. The masks are on disk.
class Pass {
public:
    struct Result {
        bool isTracked = false; // or else this pass has not been there
        Box box{};              // in working pixels; empty if it has lost the subject
        float area = 0;
        float confidence = 0;
    };

    Pass(Spool &spool, Span span, Size working);

    /// `coverage` has the working size, and is from 0 to 1.
    void set(int frame, const PlaneF &coverage, float confidence);

    const Result &operator[](int frame) const { return entries_[frame - span_.first].result; }
    PlaneF coverage(int frame) const;

private:
    struct Entry {
        Result result;
        Box stored;
        Spool::Entry bytes;
    };

    Spool *spool_;
    Span span_;
    Size working_;
    std::vector<Entry> entries_;
};

/// Of two coverages; 1 if both are empty.
float overlapOf(const PlaneF &a, const PlaneF &b);

} // namespace mrf::tools::cut
