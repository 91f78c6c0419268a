#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: click-picture.sh OUTPUT.jpg
#
# Draws the README's picture of one click: the point on a clip's first frame, that frame's matte,
# and the last frame's subject. It needs the object model. The clip is by Joao Eriberto Mota Filho,
# under CC BY-SA 4.0.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
[[ $# == 1 && $1 == *.jpg ]] || usage

clip=/usr/share/forensics-samples/original-files/movie1/VID_20191220_170832.mp4
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Each panel is a square around the dog. Each frame overwrites its file, up to the last.
panel=(videocrop left=310 right=590 bottom=60 ! videoconvertscale method=lanczos !
    "video/x-raw,format=RGB,width=400,height=400,pixel-aspect-ratio=1/1" ! pngenc ! multifilesink)
first=(queue ! identity eos-after=2)
gst-launch-1.0 -q filesrc "location=$clip" ! decodebin ! videoconvert ! tee name=clip ! \
    "${first[@]}" ! "${panel[@]}" "location=$work/0.png" \
    clip. ! queue ! mrfpropagate name=keyer points=860,330 object-model=track \
    keyer.mask_src ! "${first[@]}" ! "${panel[@]}" "location=$work/1.png" \
    keyer.src ! queue ! mrfbackground mode=color color=0xff204060 ! "${panel[@]}" "location=$work/2.png"

gst-launch-1.0 -q \
    compositor name=row background=white sink_1::xpos=406 sink_2::xpos=812 \
    sink_3::xpos=210 sink_3::ypos=123 ! videoconvert ! \
    video/x-raw,format=I420,colorimetry=1:4:0:0 ! jpegenc quality=88 snapshot=true ! filesink "location=$1" \
    filesrc "location=$work/0.png" ! pngdec ! imagefreeze num-buffers=1 ! row.sink_0 \
    filesrc "location=$work/1.png" ! pngdec ! imagefreeze num-buffers=1 ! row.sink_1 \
    filesrc "location=$work/2.png" ! pngdec ! imagefreeze num-buffers=1 ! row.sink_2 \
    videotestsrc pattern=green num-buffers=1 ! video/x-raw,width=12,height=12 ! row.sink_3
