#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: mrf-camera.sh [OPTION...]
#
# Installs what is needed, builds the plugin, fetches the person model, and runs mrf-camera from the
# build tree. The options are those of docs/camera.md, such as --blur, --image FILE, --pipewire
# and --loopback DEVICE.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
for argument; do
    # Checked before the build, which takes minutes.
    name=${argument#--}
    [[ $argument != -* ]] || grep -qF "Option{\"${name%%=*}\"" "$(dirname "$0")/../tools/camera/arguments.cpp" || usage
done
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"

build=${BUILD_DIR:-$root/build}
# A command for the running camera must not wait for a build.
if [[ " $* " != *" --remote "* || ! -x $build/tools/camera/mrf-camera ]]; then
    install_packages build camera
    configure "$build"
    compile "$build" plugin/libgstmrfpropagate.so tools/camera/mrf-camera
    fetch_model "$build/plugin/person.onnx"
fi

GST_PLUGIN_PATH_1_0=$build/plugin exec "$build/tools/camera/mrf-camera" "$@"
