// SPDX-License-Identifier: MIT

#pragma once

#include "propagate_element.h"

// The properties of mrfpropagate.

namespace mrf {

void installProperties(GObjectClass *object);

/// `id` must be that of an installed property.
void setProperty(PropagateElement &propagator, guint id, const GValue *value);
void getProperty(PropagateElement &propagator, guint id, GValue *value);

} // namespace mrf
