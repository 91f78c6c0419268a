#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: mrf-camera.sh [OPTION...]
#
# Installs what is needed, builds the plugin, fetches the person model, and runs mrf-camera from the
# build tree with the given options.

set -euo pipefail
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"

build=${BUILD_DIR:-$root/build}
install_packages build camera
configure "$build"
compile "$build" plugin/libgstmrfpropagate.so examples/camera/mrf-camera
fetch_model "$build/plugin/person.onnx"

GST_PLUGIN_PATH_1_0=$build/plugin exec "$build/examples/camera/mrf-camera" "$@"
