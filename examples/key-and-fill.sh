#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: key-and-fill.sh [--shaped] [MASK] SRT_URI
#
# Sends a camera's fill, its key and the sound in one transport stream, on PIDs 65, 66 and 67.
# SRT_URI is for example srt://127.0.0.1:7001?mode=listener. With no MASK, the subject is the person
# in view. --shaped premultiplies the fill.
# CAMERA replaces the video source, and SOUND the microphone; an empty SOUND sends none. With
# CAMERA and no SOUND, only a file's own sound is sent.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
# The fill loses its alpha here, and either of these keeps the background out of it.
fill=blank-hidden=true
if [[ ${1:-} == --shaped ]]; then
    fill=alpha-mode=premultiplied
    shift
fi
[[ $# == [12] && $1 != -* ]] || usage
seed=auto-seed=person
(($# == 1)) || seed=mask-location=$1
declare -a camera
set_up_camera

[[ -n ${CAMERA:-} ]] || SOUND=${SOUND-autoaudiosrc}
read -ra sound <<<"${SOUND:-}"
if [[ ! -v SOUND && ${camera[0]} == filesrc ]] && has_sound "${camera[@]}"; then
    sound=(input. ! audio/x-raw)
fi
((${#sound[@]} == 0)) || sound+=(! queue ! audioconvert ! audioresample ! "audio/x-raw,rate=48000" !
    avenc_aac bitrate=192000 ! aacparse ! mux.sink_67)
encode=(queue ! x264enc tune=zerolatency speed-preset=veryfast bitrate=6000 key-int-max=30 ! h264parse)

# The key comes straight from its pad, since videoconvert would shift its black and its white.
exec gst-launch-1.0 -q mpegtsmux name=mux alignment=7 ! srtsink "uri=${!#}" \
    "${camera[@]}" ! decodebin name=input ! video/x-raw ! queue ! \
    mrfpropagate name=keyer "$seed" despill=true "$fill" \
    keyer.src ! video/x-raw,format=A420,colorimetry=bt709 ! videoconvert ! video/x-raw,format=I420 ! \
    "${encode[@]}" ! mux.sink_65 \
    keyer.mask_src ! video/x-raw,format=I420,colorimetry=bt709 ! "${encode[@]}" ! mux.sink_66 \
    "${sound[@]}"
