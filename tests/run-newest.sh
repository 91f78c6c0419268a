#!/bin/bash
# SPDX-License-Identifier: MIT
#
# Builds the plugin on conda-forge's newest GStreamer, Highway, OpenCV, Meson and GCC, with warnings
# as errors. Then it runs a pipeline there, and the tests of the optional features.

set -euo pipefail
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"

build=$(realpath -m "${BUILD_DIR:-$root/build}-newest")
stack=$build/stack

install_packages test
# The bounds keep the solver from settling a conflict with an old release.
[[ -x $stack/bin/meson ]] ||
    micromamba create -y -q -p "$stack" --override-channels -c conda-forge \
        'gstreamer>=1.28.3' gst-plugins-base gst-plugins-bad 'libhwy>=1.4' 'libopencv>=5' \
        'meson>=1.12' cxx-compiler expat giflib gtest lcms2 ninja pkg-config zlib
export PATH=$stack/bin:$PATH

# Not optimised, to keep CI short.
configure "$build" -Danalytics=enabled -Dbenchmarks=disabled -Doptimization=0 -Dwerror=true
compile "$build" plugin/libgstmrfpropagate.so tests/plugin/features-test tests/masks
meson test -C "$build" --no-rebuild --print-errorlogs features

log=$build/pipeline.log
GST_PLUGIN_PATH_1_0=$build/plugin GST_REGISTRY_1_0=$build/registry.bin GST_DEBUG=mrfpropagate:INFO \
    timeout 120 gst-launch-1.0 --messages videotestsrc pattern=ball num-buffers=30 ! \
    mrfpropagate box=130,90,60,60 ! mrfbackground ! fakesink >"$log" 2>&1 ||
    { cat "$log" && exit 1; }
for expected in 'vector kernels: (SSE|AVX|NEON)\w*' 'state=\(string\)tracking'; do
    grep -oE -m 1 "$expected" "$log" || { echo "$log lacks \"$expected\"" >&2 && exit 1; }
done
