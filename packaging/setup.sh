# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# Set-up shared by the demo, the tests, the Debian package and CI. Source it; it defines `root` and
# some functions.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Prints the Debian 12 packages of one group.
packages_for() {
    case $1 in
    build)
        # The Debian package's Build-Depends, from their second line on.
        sed -n '/^Build-Depends:/,/^Standards-Version:/s/^ \+\([^ ,]*\).*/\1/p' \
            "$root/packaging/debian/control"
        echo g++ opencv-data
        # From 1.24, this has the analytics library.
        local bad=libgstreamer-plugins-bad1.0-dev
        ! apt-cache policy "$bad" 2>/dev/null | grep -qE 'Candidate: 1\.(2[4-9]|[3-9][0-9])' || echo "$bad"
        ;;
    deb)
        echo build-essential debhelper
        ;;
    demo)
        echo gstreamer1.0-tools gstreamer1.0-plugins-base gstreamer1.0-plugins-good \
            gstreamer1.0-libav forensics-samples-files
        ;;
    camera)
        echo gstreamer1.0-plugins-base gstreamer1.0-plugins-good gstreamer1.0-libav gstreamer1.0-x \
            gstreamer1.0-gl gstreamer1.0-pipewire gstreamer1.0-plugins-ugly pipewire-bin
        ;;
    cut)
        echo gstreamer1.0-plugins-base gstreamer1.0-plugins-good gstreamer1.0-plugins-bad \
            gstreamer1.0-plugins-ugly gstreamer1.0-libav gstreamer1.0-x curl ca-certificates
        ;;
    test)
        # All of OpenCV, since a baseline is in its contrib modules, which need the rest.
        echo libgtest-dev libmaxflow-dev libopencv-dev python3-onnx gstreamer1.0-plugins-bad \
            gstreamer1.0-plugins-ugly python3-gi python3-numpy python3-pil gir1.2-gstreamer-1.0 \
            python3-imageio python3-matplotlib pipewire wireplumber gstreamer1.0-pipewire \
            dbus-daemon curl ca-certificates gstreamer1.0-gl libgl1-mesa-dri xvfb xdotool gstreamer1.0-x \
            ffmpeg
        ;;
    fuzz)
        echo clang libclang-rt-dev
        ;;
    aarch64)
        echo g++-aarch64-linux-gnu qemu-user
        ;;
    model)
        echo python3-numpy python3-onnx
        ;;
    npm)
        echo npm
        ;;
    lint)
        # clang-tidy needs the sanitizers' headers of libclang-rt-dev.
        echo clang-format clang-tidy libclang-rt-dev flake8 mypy shellcheck
        ;;
    esac
}

# Prints the packages of the group $2 for dnf or pacman, as $1 says. Only users' groups have names.
other_packages_for() {
    case $1:$2 in
    dnf:build)
        echo gcc-c++ meson pkgconf gstreamer1-devel gstreamer1-plugins-base-devel highway-devel \
            opencv-devel opencv-data onednn-devel giflib-devel libjpeg-turbo-devel lcms2-devel \
            libpng-devel libwebp-devel zlib-devel
        ;;
    pacman:build)
        echo base-devel meson gstreamer gst-plugins-base-libs highway opencv onednn giflib \
            libjpeg-turbo lcms2 libpng libwebp zlib
        ;;
    dnf:camera | dnf:cut | dnf:demo)
        echo gstreamer1-plugins-base gstreamer1-plugins-good gstreamer1-plugin-libav \
            gstreamer1-plugin-openh264 pipewire-gstreamer pipewire-utils
        ;;
    pacman:camera | pacman:cut | pacman:demo)
        echo gst-plugins-base gst-plugins-good gst-plugins-ugly gst-libav gst-plugin-pipewire
        ;;
    dnf:model) echo python3-numpy python3-onnx ;;
    pacman:model) echo python-numpy python-onnx ;;
    dnf:npm | pacman:npm) echo npm ;;
    esac
}

# Prints the programs and libraries that a build cannot do without, and that are not here.
missing_for_build() {
    local name
    for name in "${CXX:-c++}" meson ninja pkg-config; do
        command -v "${name%% *}" >/dev/null || echo "$name"
    done
    for name in gstreamer-video-1.0 libhwy lcms2 libjpeg libpng libwebpdemux; do
        pkg-config --exists "$name" 2>/dev/null || echo "$name"
    done
    pkg-config --exists opencv4 2>/dev/null || pkg-config --exists opencv5 2>/dev/null || echo opencv
}

# Names the packages of the given groups, and fails if a build would.
advise_packages() {
    local manager group names missing=()
    echo "There is no apt-get here, so nothing is installed for you. These give what is needed:"
    for manager in "dnf install" "pacman -S --needed"; do
        names=()
        for group in "$@"; do
            read -ra missing <<<"$(other_packages_for "${manager%% *}" "$group")"
            names+=("${missing[@]}")
        done
        ((${#names[@]} == 0)) || echo "  sudo $manager ${names[*]}"
    done
    [[ " $* " == *" build "* ]] || return 0
    mapfile -t missing < <(missing_for_build)
    ((${#missing[@]})) || return 0
    echo "Stopping, since these are missing: ${missing[*]}"
    return 1
}

# Installs what is missing from the given groups, as root or through sudo.
install_packages() {
    if ! command -v apt-get >/dev/null; then
        advise_packages "$@" >&2
        return
    fi
    local group package missing=() as_root=()
    for group in "$@"; do
        for package in $(packages_for "$group"); do
            dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
                missing+=("$package")
        done
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Run this as root, or install these first: ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -q
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -q -y --no-install-recommends "${missing[@]}"
}

# Sets up the build directory $1 with the Meson options that follow, or changes it to have them.
configure() {
    local directory=$1
    shift
    if [[ ! -f $directory/build.ninja ]]; then
        meson setup "$directory" "$root" "$@"
    elif (($#)); then
        meson configure "$directory" "$@" >/dev/null
    fi
}

# Builds, in the directory $1, the targets that follow or else all. JOBS limits the parallelism.
compile() {
    ninja -j "${JOBS:-$(nproc)}" -C "$@"
}

# Fetches the person model to the file $1, unless it is there. Everything else works without it.
fetch_model() {
    [[ -f $1 ]] || "$root/examples/get-model.sh" "$1" ||
        echo "The person model could not be fetched, so auto-seed=person will look for a face." >&2
}

# The same for the object model.
fetch_object_model() {
    [[ -f $1 ]] || "$root/tools/models/mrf-get-model" object "$1" ||
        echo "The object model could not be fetched, so everything goes on without it." >&2
}
