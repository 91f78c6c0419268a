#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: mrf-camera.sh [OPTION...]
#
# Installs what is needed, builds the plugin, fetches the person model, and runs mrf-camera from the
# build tree. The options are those of docs/camera.md: --blur, --image, --color, --people, --device,
# --input, --loopback, --pipewire and --output.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
for argument; do
    [[ $argument != -* || $argument =~ ^--(blur|image|color|people|device|input|loopback|pipewire|output) ]] || usage
done
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"

build=${BUILD_DIR:-$root/build}
install_packages build camera
configure "$build"
compile "$build" plugin/libgstmrfpropagate.so tools/camera/mrf-camera
fetch_model "$build/plugin/person.onnx"

GST_PLUGIN_PATH_1_0=$build/plugin exec "$build/tools/camera/mrf-camera" "$@"
