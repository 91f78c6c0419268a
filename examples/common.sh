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

# Sets `camera` to the source in CAMERA, for decodebin. From GStreamer 1.26, v4l2src would offer it
# DMA buffers, which nothing here can read.
set_up_camera() {
    read -ra camera <<<"${CAMERA:-v4l2src}"
    [[ ${camera[0]} != v4l2src || ${camera[*]} == *!* ]] ||
        camera+=(! "video/x-raw;image/jpeg;video/x-h264")
}

# Whether the source elements that follow give sound. This decodebin gives sound or else an error,
# so the first to be printed decides. gst-launch is killed then, since it can miss an early error
# and never end.
has_sound() {
    local log first
    exec {log}< <(LANGUAGE=C exec gst-launch-1.0 -q "$@" ! \
        decodebin caps=audio/x-raw expose-all-streams=false ! fakesink dump=true num-buffers=1 2>&1)
    first=$(grep -m1 -aoE '^(00000000|ERROR)' <&"$log")
    kill $! 2>/dev/null
    exec {log}<&-
    [[ $first == 00000000 ]]
}

# Sets `studio` to a 1280x720 compositor named mix, with the picture $1 behind sink_1 and sink_2,
# which lie side by side. Its format is BGRA, since in AYUV it can lose soft alpha.
set_up_studio() {
    local sink
    read -ra sink <<<"${SINK:-autovideosink}"
    # shellcheck disable=SC2034,SC2054 # for the caller; the commas are in caps
    studio=(
        compositor name=mix sink_0::repeat-after-eos=true sink_0::width=1280 sink_0::height=720
        sink_1::xpos=0 sink_1::ypos=360 sink_1::width=640 sink_1::height=360
        sink_2::xpos=640 sink_2::ypos=360 sink_2::width=640 sink_2::height=360 !
        video/x-raw,format=BGRA,width=1280,height=720 ! videoconvert ! "${sink[@]}"
        filesrc "location=$1" ! decodebin ! imagefreeze num-buffers=1 ! mix.sink_0
    )
}
