// SPDX-License-Identifier: MIT

#pragma once

#include <gst/base/gstbasetransform.h>

// Virtual functions of GstBaseTransform that both elements share.

namespace mrf {

/// For `before_transform`.
void syncControlledProperties(GstBaseTransform *element, GstBuffer *buffer);

/// For `transform_meta`: keeps the metas that remain valid when only the format changes.
gboolean keepsMeta(GstBaseTransform *element, GstBuffer *output, GstMeta *meta, GstBuffer *input);

} // namespace mrf
