#!/bin/bash
# SPDX-License-Identifier: MIT
#
# Installs what is needed, builds the plugin, and replaces a clip's background through compositor.

set -euo pipefail
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"

usage() {
    cat <<END
usage: $0 [VIDEO MASK [OUTPUT.webm]]

MASK marks the subject in VIDEO's first frame, white on black. With no arguments, the video is a
dog filmed by Joao Eriberto Mota Filho (Debian's forensics-samples-files, CC BY-SA 4.0).
END
}

case $#:${1:-} in
1:-h | 1:--help) usage && exit ;;
0: | [23]:*) ;;
*) usage >&2 && exit 2 ;;
esac
for file in "${@:1:2}"; do
    [[ -f $file ]] || { echo "$0: there is no file $file" >&2 && exit 1; }
done

build=${BUILD_DIR:-$root/build}
install_packages build demo
configure "$build"
compile "$build" plugin/libgstmrfpropagate.so
export GST_PLUGIN_PATH_1_0=$build/plugin

video=${1:-/usr/share/forensics-samples/original-files/movie1/VID_20191220_170832.mp4}
mask=${2:-$build/demo-mask.pgm}
output=${3:-$build/demo.webm}
(($#)) || python3 "$root/examples/demo_seed.py" "$mask"
if [[ $output -ef $video || $output -ef $mask ]]; then
    echo "$0: the output would overwrite $output" >&2
    exit 1
fi

decode=(filesrc "location=$video" ! decodebin ! videoconvert ! videoflip video-direction=auto)
probe=$(gst-launch-1.0 -v "${decode[@]}" ! fakesink name=probe num-buffers=1)
shape=$(grep -m 1 'probe.GstPad:sink: caps' <<<"$probe" |
    grep -oE ' (width|height|framerate|pixel-aspect-ratio|interlace-mode)=[^,]+' | tr -d '\n' | tr ' ' ,)

# One picture of the video's shape is the backdrop; compositor repeats it until the video ends.
gst-launch-1.0 -q \
    compositor name=mix sink_0::repeat-after-eos=true ! video/x-raw,format=BGRA ! videoconvert ! \
    vp8enc deadline=1 cpu-used=4 target-bitrate=12000000 ! webmmux ! filesink "location=$output" \
    videotestsrc num-buffers=1 pattern=gradient foreground-color=0xff14346e \
    background-color=0xff58b0d8 ! "video/x-raw,format=BGRA$shape" ! mix.sink_0 \
    "${decode[@]}" ! mrfpropagate "mask-location=$mask" despill=true ! mix.sink_1

echo "Wrote $output"
