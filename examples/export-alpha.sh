#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: export-alpha.sh VIDEO MASK OUTPUT
#
# Writes the subject with its alpha: as ProRes 4444 if OUTPUT ends in .mov, as FFV1 for .mkv, and
# as numbered pictures for a pattern such as frame%05d.png.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
(($# == 3)) || usage
case $3 in
*.mov) write=("video/x-raw,format=A444_10LE" ! avenc_prores_ks profile=4444 ! qtmux ! filesink) ;;
*.mkv) write=("video/x-raw,format=BGRA" ! avenc_ffv1 ! matroskamux ! filesink) ;;
*%*d*.png) write=("video/x-raw,format=RGBA" ! pngenc ! multifilesink) ;;
*) usage ;;
esac

exec gst-launch-1.0 -q filesrc "location=$1" ! decodebin ! mrfpropagate "mask-location=$2" ! \
    videoconvert ! "${write[@]}" "location=$3"
