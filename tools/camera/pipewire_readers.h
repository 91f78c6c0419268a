// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "common/pipeline.h"

namespace mrf::tools::camera {

/// Knows whether a PipeWire node is linked to a reader. pipewiresink does not say, so this asks
/// PipeWire's own `pw-link`. Where that cannot be run, there always counts as being one.
class PipeWireReaders {
public:
    explicit PipeWireReaders(std::string node);

    /// Call this often. It never waits.
    void update();
    bool any() const { return any_; }

private:
    /// A child whose output is collected. It is killed with this object, or with the program.
    class Child {
    public:
        explicit Child(std::vector<const char *> command);
        Child(const Child &) = delete;
        Child &operator=(const Child &) = delete;
        ~Child();

        /// Adds to `output`. Returns false once the child has ended.
        bool read();

        std::string output;

    private:
        Owned<GSubprocess> process_;
    };

    std::string node_;
    std::unique_ptr<Child> monitor_; // prints something whenever a link changes
    std::unique_ptr<Child> listing_;
    GstClockTime restartAt_ = 0;
    bool changed_ = true;
    bool any_ = false;
};

} // namespace mrf::tools::camera
