// SPDX-License-Identifier: MIT

#pragma once

#include <gst/base/gstbasetransform.h>

// Virtual functions of GstBaseTransform that both elements fill alike.

namespace mrf {

/// For `before_transform`.
void syncControlledProperties(GstBaseTransform *element, GstBuffer *buffer);

/// For `transform_meta`: keeps what still holds for the same geometry in another format.
gboolean keepsMeta(GstBaseTransform *element, GstBuffer *output, GstMeta *meta, GstBuffer *input);

} // namespace mrf
