#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: before-and-after.sh OUTPUT.jpg
#
# Draws the README's dog picture: a frame of the demo's clip, its matte, and the dog on a lawn. Run
# demo.sh first. The clip and the lawn are by Joao Eriberto Mota Filho, under CC BY-SA 4.0.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
[[ $# == 1 && $1 == *.jpg ]] || usage

samples=/usr/share/forensics-samples/original-files
frame=15
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python3 "$(dirname "$0")/demo_seed.py" "$work/mask.pgm"

gst-launch-1.0 -q filesrc "location=$samples/pic2/IMG_20200608_111614.jpg" ! jpegdec ! \
    videocrop top=1450 bottom=760 right=2600 ! jpegenc quality=95 ! \
    filesink "location=$work/lawn.jpg"

# Each panel is a square around the dog. Each frame overwrites the file, up to the chosen one.
panel=(queue ! videocrop left=310 right=590 bottom=60 ! videoconvertscale method=lanczos !
    "video/x-raw,format=AYUV,width=400,height=400,pixel-aspect-ratio=1/1")
gst-launch-1.0 -q \
    compositor name=row background=white sink_1::xpos=406 sink_2::xpos=812 ! videoconvert ! \
    video/x-raw,format=I420,colorimetry=1:4:0:0 ! jpegenc quality=88 ! \
    multifilesink "location=$work/row.jpg" \
    filesrc "location=$samples/movie1/VID_20191220_170832.mp4" ! decodebin ! videoconvert ! \
    identity eos-after=$((frame + 2)) ! tee name=clip ! "${panel[@]}" ! row.sink_0 \
    clip. ! queue ! mrfpropagate name=keyer "mask-location=$work/mask.pgm" \
    keyer.mask_src ! "${panel[@]}" ! row.sink_1 \
    keyer.src ! mrfbackground mode=image "location=$work/lawn.jpg" ! "${panel[@]}" ! row.sink_2
mv "$work/row.jpg" "$1"
