#!/bin/sh
# SPDX-License-Identifier: MIT
#
# usage: after-install.sh PLUGIN_DIRECTORY SYSTEM_PLUGIN_DIRECTORY
#
# Run by `meson install`. Says what to set if GStreamer does not look where the plugin went.

if [ "$(realpath -m "$1")" != "$(realpath -m "$2")" ]; then
    cat <<END

GStreamer does not look for plugins in $1 by itself. To use this one, set

    export GST_PLUGIN_PATH="$1\${GST_PLUGIN_PATH:+:\$GST_PLUGIN_PATH}"

or install it into $2, which on Debian is --prefix=/usr.
END
fi
