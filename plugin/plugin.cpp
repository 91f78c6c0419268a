// SPDX-License-Identifier: MIT

#include "base/simd_target.h"
#include "elements.h"
#include "support.h"

static gboolean plugin_init(GstPlugin *plugin)
{
    GST_DEBUG_CATEGORY_INIT(mrf_debug, "mrfpropagate", 0, "Subject tracking and matting");
    GST_INFO("vector kernels: %s", mrf::vectorTarget());
    return GST_ELEMENT_REGISTER(mrfpropagate, plugin) &&
           GST_ELEMENT_REGISTER(mrfbackground, plugin);
}

GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, mrfpropagate,
                  "Tracks a marked subject through video and gives it an alpha matte", plugin_init,
                  VERSION, "MIT/X11", PACKAGE, "Unknown package origin")
