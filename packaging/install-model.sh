#!/bin/sh
# SPDX-License-Identifier: MIT
#
# usage: install-model.sh DATADIR
#
# Run by "meson install". Installs the person model and its licence, if it has been fetched.

set -eu

target=${DESTDIR:-}$1/mrfpropagate
licence=/usr/share/common-licenses/Apache-2.0
for model in "$MESON_BUILD_ROOT/plugin/person.onnx" "$MESON_SOURCE_ROOT/person.onnx"; do
    [ -f "$model" ] || continue
    install -D -m 644 "$model" "$target/person.onnx"
    install -m 644 "$MESON_SOURCE_ROOT/packaging/person.onnx.NOTICE" "$target"
    [ ! -f $licence ] || install -m 644 $licence "$target/person.onnx.LICENSE"
    break
done
