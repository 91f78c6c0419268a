#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: export-alpha.sh VIDEO [MASK] OUTPUT
#
# Writes the subject with its alpha: as ProRes 4444 if OUTPUT ends in .mov, as FFV1 for .mkv, and
# as numbered pictures for a pattern such as frame%05d.png. The first two keep the first sound
# track. With no MASK, the subject is the person in view.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
(($# == 2 || $# == 3)) || usage
output=${!#}
seed=auto-seed=person
(($# == 2)) || seed=mask-location=$2
# Each encoder is opaque, in silence, unless it is given a format with alpha.
case $output in
*.mov)
    write=("video/x-raw,format=A444_10LE" ! avenc_prores_ks profile=4444 ! queue ! qtmux name=mux !
        filesink)
    ;;
*.mkv) write=("video/x-raw,format=BGRA" ! avenc_ffv1 ! queue ! matroskamux name=mux ! filesink) ;;
*%*d*.png) write=("video/x-raw,format=RGBA" ! pngenc ! multifilesink) ;;
*) usage ;;
esac
if [[ $output -ef $1 ]]; then
    echo "$0: the output would overwrite $1" >&2
    exit 1
fi

sound=()
if has_sound filesrc "location=$1"; then
    if [[ $output != *.png ]]; then
        sound=(input. ! audio/x-raw ! queue max-size-time=0 max-size-buffers=0 ! audioconvert !
            "audio/x-raw,format=S24LE" ! mux.)
    else
        echo "$0: pictures have no sound, so that is left out" >&2
    fi
fi
progress=identity
[[ ! -t 1 ]] || progress=progressreport

exec gst-launch-1.0 -q filesrc "location=$1" ! decodebin name=input ! video/x-raw ! queue ! \
    mrfpropagate "$seed" despill=true n-threads=0 ! "$progress" ! "${write[@]}" "location=$output" \
    "${sound[@]}"
