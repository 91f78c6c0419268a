// SPDX-License-Identifier: MIT

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

GST_ELEMENT_REGISTER_DECLARE(mrfbackground)
GST_ELEMENT_REGISTER_DECLARE(mrfpropagate)

G_END_DECLS
