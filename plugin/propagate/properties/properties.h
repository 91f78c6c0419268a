// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/propagate_element.h"

// The properties of mrfpropagate.

namespace mrf {

void installProperties(GObjectClass *object);

/// `id` must be that of an installed property.
void setProperty(PropagateElement &element, guint id, const GValue *value);
void getProperty(PropagateElement &element, guint id, GValue *value);

} // namespace mrf
