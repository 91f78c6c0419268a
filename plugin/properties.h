// SPDX-License-Identifier: MIT

#pragma once

#include "propagator.h"

// The properties of mrfpropagate.

namespace mrf {

void installProperties(GObjectClass *object);

/// `id` must be that of an installed property.
void setProperty(Propagator &propagator, guint id, const GValue *value);
void getProperty(Propagator &propagator, guint id, GValue *value);

} // namespace mrf
