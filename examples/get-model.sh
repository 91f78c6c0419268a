#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: get-model.sh [FILE]
#
# Fetches MediaPipe's person model (Apache-2.0) with npm, and writes it as ONNX for
# auto-seed=person or model-location: to FILE, or else to person.onnx.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
[[ $# -le 1 && ${1:-} != -* ]] || usage
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"
install_packages model
command -v npm >/dev/null || install_packages npm

package=@mediapipe/selfie_segmentation@0.1.1675465747
checksum=7767b33eaa68990ee06c28bbb89f39a13a47ebb07ff0f1fd4947d9e817bb9bf9
output=${1:-person.onnx}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

archive=$work/$(cd "$work" && npm pack --loglevel=error --ignore-scripts "$package")
if ! sha256sum --check --status <<<"$checksum  $archive"; then
    echo "The download of $package has the wrong checksum." >&2
    exit 1
fi
tar -xzf "$archive" -C "$work" package/selfie_segmentation.tflite
"$root/tools/models/tflite_to_onnx.py" "$work/package/selfie_segmentation.tflite" "$work/person.onnx"
mkdir -p "$(dirname "$output")"
cp "$work/person.onnx" "$output"
echo "Wrote $output"
