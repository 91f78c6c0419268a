#!/bin/bash
# SPDX-License-Identifier: MIT
#
# Trains each network for a few steps, on generated pictures, with conda-forge's PyTorch.
# With --install, it only installs that.

set -euo pipefail
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"

build=$(realpath -m "${BUILD_DIR:-$root/build}")
stack=$build-training

install_packages build test
[[ -x $stack/bin/python ]] ||
    micromamba create -y -q -p "$stack" --override-channels -c conda-forge pytorch-cpu py-opencv
[[ ${1:-} != --install ]] || exit 0
configure "$build" -Dbenchmarks=enabled
compile "$build" tools/train/libtracker-binding.so
BUILD_DIR=$build "$stack/bin/python" -B "$root/tests/train/test_training.py"
