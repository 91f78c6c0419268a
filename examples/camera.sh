#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: camera.sh raw|mjpeg MASK [LOOPBACK_DEVICE]
#
# Blurs your background, into a window or a v4l2loopback virtual camera. MASK marks where you
# are at the start. Many cameras give their larger sizes only as MJPEG. CAMERA and SINK replace
# the source and the sink, as in CAMERA="v4l2src device=/dev/video2".

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
(($# == 2 || $# == 3)) || usage
case $1 in
raw) decode=(video/x-raw) ;;
mjpeg) decode=(image/jpeg ! jpegdec) ;;
*) usage ;;
esac

read -ra camera <<<"${CAMERA:-v4l2src}"
read -ra sink <<<"${SINK:-${3:+v4l2sink device=$3}}"
if (($# == 3)); then
    # A loopback device has too few buffers to lend any upstream.
    sink=("video/x-raw,format=YUY2" ! identity drop-allocation=true ! "${sink[@]}")
fi

# The leaky queue drops frames, rather than fall behind, on a machine that cannot keep up.
exec gst-launch-1.0 -q "${camera[@]}" ! "${decode[@]}" ! queue max-size-buffers=2 leaky=downstream ! \
    mrfpropagate "mask-location=$2" ! mrfbackground mode=blur ! videoconvert ! \
    "${sink[@]:-autovideosink}"
