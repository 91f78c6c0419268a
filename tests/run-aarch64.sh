#!/bin/bash
# SPDX-License-Identifier: MIT
#
# Cross-builds the plugin for aarch64 on Debian, and runs the library's tests under qemu-user.
# Arguments go to GoogleTest.

set -euo pipefail
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"

build=$(realpath -m "${BUILD_DIR:-$root/build}-aarch64")
sysroot=$build/sysroot

# apt gets a state of its own, so that the host needs no second architecture.
unpack_sysroot() {
    local state=$build/apt package link
    mkdir -p "$state"/{lists,archives}/partial
    touch "$state/status"
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state")
    "${apt[@]}" update
    "${apt[@]}" install -y --download-only --no-install-recommends libgstreamer1.0-dev \
        libgstreamer-plugins-base1.0-dev libgtest-dev libhwy-dev libjpeg-dev libmaxflow-dev \
        libgif-dev liblcms2-dev libpng-dev libwebp-dev zlib1g-dev
    for package in "$state"/archives/*.deb; do
        dpkg-deb --extract "$package" "$state/root"
    done
    # An absolute link would lead to the host's files.
    find "$state/root" -type l -lname '/*' | while read -r link; do
        ln -sfnr "$state/root$(readlink "$link")" "$link"
    done
    mv "$state/root" "$sysroot"
    rm -r "$state"
}

install_packages build test aarch64
[[ -d $sysroot ]] || unpack_sysroot
if [[ ! -f $build/build.ninja ]]; then
    printf "[constants]\nsysroot = '%s'\n" "$sysroot" >"$build/sysroot.ini"
    configure "$build" --cross-file "$build/sysroot.ini" --cross-file "$root/tests/aarch64.ini" \
        --auto-features=disabled -Dtests=enabled -Dopencv=disabled -Dwerror=true
fi
compile "$build" tests/lib/lib-test tests/masks plugin/libgstmrfpropagate.so
qemu-aarch64 -cpu cortex-a72 -L "$sysroot" "$build/tests/lib/lib-test" "$@"
