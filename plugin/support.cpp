// SPDX-License-Identifier: MIT

#include "support.h"

GST_DEBUG_CATEGORY(mrf_debug);
