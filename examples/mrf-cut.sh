#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: mrf-cut.sh [INPUT OUTPUT OPTION...]
#
# Installs what is needed, builds mrf-cut, fetches the models, and runs it from the build tree. The
# options are those of docs/cut.md. With no arguments, one click cuts out a dog that Joao Eriberto
# Mota Filho has filmed (Debian's forensics-samples-files, CC BY-SA 4.0), into build/dog.mov.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
# Checked before the build, which takes minutes.
[[ $# == 0 || $# -ge 3 ]] || usage
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"

build=${BUILD_DIR:-$root/build}
install_packages build cut
if (($# == 0)); then
    install_packages demo
    set -- /usr/share/forensics-samples/original-files/movie1/VID_20191220_170832.mp4 \
        "$build/dog.mov" --point 860,330
fi
configure "$build"
compile "$build" plugin/libgstmrfpropagate.so tools/cut/mrf-cut
[[ " $* " != *" --person "* && " $* " != *" --marks"* ]] || fetch_model "$build/plugin/person.onnx"
[[ " $* " == *" --quality"[\ =]"fast "* ]] || fetch_object_model "$build/plugin/sam2.1-hiera-tiny.safetensors"

GST_PLUGIN_PATH_1_0=$build/plugin exec "$build/tools/cut/mrf-cut" "$@"
