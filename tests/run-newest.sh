#!/bin/bash
# SPDX-License-Identifier: MIT
#
# Builds the plugin on conda-forge's newest GStreamer, Highway, OpenCV, Meson and GCC, with warnings
# as errors. Then it runs two pipelines there, and the tests of the optional features.

set -euo pipefail
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"

build=$(realpath -m "${BUILD_DIR:-$root/build}-newest")
stack=$build/stack

install_packages demo test
# Decoded here, with the system's GStreamer, into what an MJPEG camera gives.
mkdir -p "$build"
GST_REGISTRY_1_0=$build/system-registry.bin gst-launch-1.0 -q \
    filesrc location=/usr/share/forensics-samples/original-files/movie2/movie-hello.mp4 ! decodebin ! \
    videocrop left=116 right=916 top=84 bottom=448 ! identity eos-after=10 ! jpegenc ! \
    filesink "location=$build/camera.mjpeg"
model=${BUILD_DIR:-$root/build}/plugin/person.onnx
fetch_model "$model"

# The bounds keep the solver from settling a conflict with an old release.
[[ -x $stack/bin/meson ]] ||
    micromamba create -y -q -p "$stack" --override-channels -c conda-forge \
        'gstreamer>=1.28.3' gst-plugins-base gst-plugins-good gst-plugins-bad 'libhwy>=1.4' \
        'libopencv>=5' 'meson>=1.12' cxx-compiler expat giflib gtest lcms2 ninja onednn pkg-config zlib
export PATH=$stack/bin:$PATH

# Not optimised, to keep CI short.
configure "$build" -Danalytics=enabled -Dbenchmarks=disabled -Doptimization=0 -Dwerror=true
compile "$build" plugin/libgstmrfpropagate.so tests/plugin/features-test tests/masks
meson test -C "$build" --no-rebuild --print-errorlogs features

# Runs the pipeline that follows $1, and fails unless its log has that pattern.
expect() {
    local pattern=$1 log=$build/pipeline.log
    shift
    GST_PLUGIN_PATH_1_0=$build/plugin GST_REGISTRY_1_0=$build/registry.bin GST_DEBUG=mrfpropagate:INFO \
        timeout 120 gst-launch-1.0 --messages "$@" ! fakesink >"$log" 2>&1 || { cat "$log" && exit 1; }
    for expected in 'vector kernels: (SSE|AVX|NEON)\w*' "$pattern"; do
        grep -oE -m 1 "$expected" "$log" || { echo "$log lacks \"$expected\"" >&2 && exit 1; }
    done
}

expect 'state=\(string\)tracking' videotestsrc pattern=ball num-buffers=30 ! \
    mrfpropagate box=130,90,60,60 ! mrfbackground
[[ ! -f $model ]] || cp "$model" "$build/plugin"
expect 'presence=\(string\)present' filesrc "location=$build/camera.mjpeg" ! jpegparse ! \
    'video/x-raw;image/jpeg' ! decodebin ! mrfpropagate auto-seed=person ! mrfbackground mode=blur ! videoconvert
