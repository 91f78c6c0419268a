#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: two-apart.sh STUDIO_PICTURE [LABELS]
#
# Takes two people from one camera, and puts each in one half of a 1280x720 studio. It finds them
# itself, unless LABELS marks them in the first frame. CAMERA replaces the camera, and SINK the
# window.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
[[ $# == [12] && $1 != -* ]] || usage
declare -a camera
set_up_camera
set_up_studio "$1"
seed=auto-seed=person
(($# == 1)) || seed=mask-location=$2

# alphacombine gives the video one person's matte as its alpha. Each layer is the whole frame.
layer() {
    echo "video. ! queue ! alphacombine name=person$1 ! queue ! mix.sink_$1" \
        "keyer.mask_src_$1 ! queue ! person$1.alpha"
}
# It needs the video in the matte's range, which is 0 to 255.
full_range=video/x-raw,format=I420,colorimetry=1:3:5:1
read -ra layers <<<"$(layer 1) $(layer 2)"

exec gst-launch-1.0 -q "${studio[@]}" \
    "${camera[@]}" ! decodebin ! videoconvert ! video/x-raw,format=I420 ! \
    mrfpropagate name=keyer max-subjects=2 "$seed" despill=true qos=false \
    keyer.src ! queue ! videoconvert ! "$full_range" ! tee name=video "${layers[@]}"
