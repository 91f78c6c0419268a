#!/bin/bash
# SPDX-License-Identifier: MIT
#
# Fuzzes the project's own file parsers with libFuzzer, under AddressSanitizer and UBSan.

set -euo pipefail
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../../packaging/setup.sh"

usage() {
    cat <<END
usage: $0 [SECONDS [tiff|bmp|netpbm|onnx|safetensors]...]

With no arguments, each parser gets a few thousand inputs from a fixed seed. Otherwise each gets so
many seconds. An input that fails is saved in build-fuzz.
END
}

[[ ${1:-1} =~ ^[0-9]+$ ]] || { usage >&2 && exit 2; }
limits=(-seed=1 -runs=3000)
(($#)) && limits=("-max_total_time=$1")
targets=("${@:2}")
((${#targets[@]})) || targets=(tiff bmp netpbm onnx safetensors)
declare -A decoders=([tiff]=decodeTiff [bmp]=decodeBmp [netpbm]=decodeNetpbm)
declare -A samples=([tiff]='*.tiff' [bmp]='*.bmp' [netpbm]='*.p[bgp]m' [onnx]='*.onnx'
    [safetensors]='*.safetensors')

install_packages build test fuzz
build=${BUILD_DIR:-$root/build}-fuzz
mkdir -p "$build"
cd "$build"
/usr/bin/python3 -B "$root/tests/make_masks.py" samples
/usr/bin/python3 "$root/tests/fuzz/make_model.py" samples/model.onnx
/usr/bin/python3 "$root/tests/fuzz/make_safetensors.py" samples/model.safetensors

flags=(-std=c++20 -O1 -g1 "-I$root/lib" -D_GLIBCXX_ASSERTIONS "-fsanitize=fuzzer,address,undefined"
    -fno-sanitize-recover=all)
printf '%s\0' "$root"/lib/io/{bitmap_builder,bmp,colour_profile,decoders,jpeg,netpbm,tiff*}.cpp \
    "$root"/lib/detect/model/{onnx_defaults,onnx_input,protobuf}.cpp "$root/lib/object/safetensors.cpp" |
    xargs -0 -n 1 -P "${JOBS:-$(nproc)}" clang++ "${flags[@]}" -c

for target in "${targets[@]}"; do
    [[ -v samples[$target] ]] || { usage >&2 && exit 2; }
    source=picture_fuzzer.cpp
    [[ -v decoders[$target] ]] || source=${target}_fuzzer.cpp
    clang++ "${flags[@]}" "-DMRF_FUZZED_DECODER=${decoders[$target]:-}" "$root/tests/fuzz/$source" \
        ./*.o -llcms2 -ljpeg -lz -o "$target"
    rm -rf "$target-corpus"
    mkdir "$target-corpus"
    find samples -name "${samples[$target]}" -exec cp -t "$target-corpus" --backup=numbered {} +
    "./$target" "${limits[@]}" -timeout=10 -max_len=40000 "$target-corpus" 2>"$target.log" ||
        { tail -n 60 "$target.log" >&2 && exit 1; }
    echo "$target: $(tail -n 1 "$target.log")"
done
