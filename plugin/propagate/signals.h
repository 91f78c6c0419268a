// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/propagate_element.h"

// The action signals of mrfpropagate.

namespace mrf {

void installSignals(GType type);

/// The state of an instance, which the element's own source defines.
PropagateElement &propagateElementOf(GstElement *element);

} // namespace mrf
