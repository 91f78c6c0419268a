#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: person-picture.sh OUTPUT.jpg
#
# Draws the README's first picture: a man at a webcam, with the background as filmed, blurred and
# replaced. It needs the person model. The clip and the lawn are by Joao Eriberto Mota Filho, under
# CC BY-SA 4.0.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
[[ $# == 1 && $1 == *.jpg ]] || usage

samples=/usr/share/forensics-samples/original-files
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The webcam is an inset of a screencast.
gst-launch-1.0 -q \
    compositor name=row background=white sink_1::xpos=238 sink_2::xpos=476 ! videoconvert ! \
    video/x-raw,format=I420,colorimetry=1:4:0:0 ! jpegenc quality=92 ! \
    multifilesink "location=$work/%d.jpg" \
    filesrc "location=$samples/movie2/movie-hello.mp4" ! decodebin ! videoconvert ! \
    videocrop left=124 right=924 top=92 bottom=450 ! identity eos-after=90 ! tee name=clip ! \
    queue ! row.sink_0 clip. ! queue ! mrfpropagate auto-seed=person ! tee name=keyed ! \
    queue ! mrfbackground strength=1 ! row.sink_1 keyed. ! queue ! mrfbackground name=lawn ! row.sink_2 \
    filesrc "location=$samples/pic2/IMG_20200608_111614.jpg" ! jpegdec ! \
    videocrop top=1450 bottom=760 right=2600 ! lawn.backdrop_sink
mv "$work/80.jpg" "$1"
