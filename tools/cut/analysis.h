// SPDX-License-Identifier: MIT

#pragma once

#include "cut/fusion.h"
#include "cut/models.h"

namespace mrf::tools::cut {

/// Tracks each subject both ways from its marks, through all of the proxy. The marks' positions
/// must be frames. For a redaction, every frame is tracked in both directions.
std::vector<Fusion> trackSubjects(const Marks &marks, const Proxy &proxy, const Models &models,
                                  bool redacts, Spool &spool);

/// Each subject's marks, in the order of that result. Those of --person are tracked together, so
/// that they get different people.
std::vector<Marks> bySubject(const Marks &marks);

} // namespace mrf::tools::cut
