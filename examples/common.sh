# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# Sourced by the examples. They use the plugin in the build directory, or else an installed one.

set -euo pipefail
GST_PLUGIN_PATH=${BUILD_DIR:-$(dirname "${BASH_SOURCE[0]}")/../build}/plugin:${GST_PLUGIN_PATH:-}
export GST_PLUGIN_PATH

# Prints the comment that opens the calling script, and fails.
usage() {
    sed -n '4,/^$/s/^# \?//p' "$0" >&2
    exit 2
}
