#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: two-presenters.sh STUDIO_PICTURE LEFT_VIDEO LEFT_MASK RIGHT_VIDEO RIGHT_MASK
#
# Keys two people and puts them side by side in a 1280x720 studio. SINK replaces the window.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
(($# == 5)) || usage
set_up_studio "$1"

exec gst-launch-1.0 -q "${studio[@]}" \
    filesrc "location=$2" ! decodebin ! mrfpropagate "mask-location=$3" despill=true ! \
    queue ! mix.sink_1 \
    filesrc "location=$4" ! decodebin ! mrfpropagate "mask-location=$5" despill=true ! \
    queue ! mix.sink_2
