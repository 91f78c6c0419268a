#!/bin/bash
# SPDX-License-Identifier: MIT
#
# Installs what is needed, and builds the Debian package.

set -euo pipefail
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/setup.sh"

usage() {
    cat <<END
usage: $0 [DIRECTORY]

Writes gstreamer1.0-mrfpropagate_VERSION_ARCHITECTURE.deb to DIRECTORY, or else to build.
END
}

case $#:${1:-} in
1:-h | 1:--help) usage && exit ;;
0: | 1:[!-]*) ;;
*) usage >&2 && exit 2 ;;
esac
output=${1:-$root/build}
mkdir -p "$output"
install_packages build deb

# Debian's tools want debian/ at the top of the sources, and write beside them.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/source"
cp -r "$root"/{docs,examples,lib,packaging,packaging/debian,plugin,tests,tools} \
    "$root"/{meson.build,meson_options.txt,README.md} "$work/source"

model=${BUILD_DIR:-$root/build}/plugin/person.onnx
fetch_model "$model"
[[ ! -f $model ]] || cp "$model" "$work/source"

version=$(sed -n "s/^  version: '\(.*\)',$/\1/p" "$root/meson.build")
cat >"$work/source/debian/changelog" <<END
mrfpropagate ($version) unstable; urgency=medium

  * Built from the sources of version $version.

 -- $(sed -n 's/^Maintainer: //p' "$root/packaging/debian/control")  $(date -R)
END

(cd "$work/source" && dpkg-buildpackage --build=binary --no-sign --jobs="${JOBS:-$(nproc)}")
package=$(basename "$work"/*.deb)
mv "$work/$package" "$output"
echo "Wrote $output/$package"
echo "Install it with: sudo apt-get install $(realpath "$output/$package")"
