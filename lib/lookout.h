// SPDX-License-Identifier: MIT

#pragma once

#include "pursuit.h"
#include "seed/guide.h"
#include "seed/scout.h"

namespace mrf {

/// Hears the guide and the scout: about the subject if there is one, and else to find one.
class Lookout {
public:
    void configure(Scouting how) { scouting_ = std::move(how); }
    bool scouts() const { return scouting_.kind != AutoSeed::None; }

    /// `guide` is an opinion of this scene, of any size, or empty.
    void consult(const Scene &scene, BytePlane guide, Pursuit &pursuit);

    void interrupt() { scout_.interrupt(); }
    void reset();

private:
    bool offer(const Scene &scene, Sketch sketch, bool strangerWillDo, Pursuit &pursuit);

    Scouting scouting_;
    Scout scout_;
    StrangerFilter strangers_;
    float lostSeconds_ = 0;
    float retrySeconds_ = 0; // until another find may be tried
};

} // namespace mrf
