#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: key-and-fill.sh MASK SRT_URI
#
# Sends a camera's fill and key from one pass, in one transport stream, on PIDs 65 and 66.
# SRT_URI is for example srt://127.0.0.1:7001?mode=listener. CAMERA replaces the source.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
(($# == 2)) || usage
declare -a camera
set_up_camera
encode=(queue ! videoconvert ! "video/x-raw,format=I420" !
    x264enc tune=zerolatency speed-preset=veryfast bitrate=6000 key-int-max=30 ! h264parse)

# The fill loses its alpha here, so blank-hidden keeps the background out of it.
exec gst-launch-1.0 -q mpegtsmux name=mux alignment=7 ! srtsink "uri=$2" \
    "${camera[@]}" ! decodebin ! mrfpropagate name=keyer "mask-location=$1" blank-hidden=true \
    keyer.src ! "${encode[@]}" ! mux.sink_65 \
    keyer.mask_src ! "${encode[@]}" ! mux.sink_66
