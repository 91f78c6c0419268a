#!/bin/bash
# SPDX-License-Identifier: MIT
#
# usage: get-model.sh [FILE]
#
# Installs what mrf-get-model needs, and fetches the person model with it: to FILE, or else to
# person.onnx.

# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"
[[ $# -le 1 && ${1:-} != -* ]] || usage
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"
install_packages model
command -v npm >/dev/null || install_packages npm
exec "$root/tools/models/mrf-get-model" person "${1:-person.onnx}"
