#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: two-presenters.sh STUDIO_PICTURE LEFT_VIDEO LEFT_MASK RIGHT_VIDEO RIGHT_MASK
#
# Keys two people and puts them side by side in a 1280x720 studio. SINK replaces the window.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
(($# == 5)) || usage
read -ra sink <<<"${SINK:-autovideosink}"

# compositor keeps alpha only if its own output format has alpha.
exec gst-launch-1.0 -q \
    compositor name=mix sink_0::repeat-after-eos=true sink_0::width=1280 sink_0::height=720 \
    sink_1::xpos=0 sink_1::ypos=360 sink_1::width=640 sink_1::height=360 \
    sink_2::xpos=640 sink_2::ypos=360 sink_2::width=640 sink_2::height=360 ! \
    video/x-raw,format=AYUV,width=1280,height=720 ! videoconvert ! "${sink[@]}" \
    filesrc "location=$1" ! decodebin ! imagefreeze num-buffers=1 ! mix.sink_0 \
    filesrc "location=$2" ! decodebin ! mrfpropagate "mask-location=$3" ! queue ! mix.sink_1 \
    filesrc "location=$4" ! decodebin ! mrfpropagate "mask-location=$5" ! queue ! mix.sink_2
