#!/bin/bash
# SPDX-License-Identifier: MIT
#
# Installs what is needed, builds everything, runs the tests and counts them.

set -euo pipefail
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"

usage() {
    cat <<END
usage: $0 [--sanitize address|thread|races|leaks]

  address  AddressSanitizer and UndefinedBehaviorSanitizer, on the elements' and the library's tests
  thread   ThreadSanitizer, on the same tests
  races    ThreadSanitizer, on only the person model's tests and the stress test
  leaks    GStreamer's leaks tracer, on the elements' tests

The sanitizers leave out the library's slow tracking suites (--gtest_filter=-Adaptive*).
END
}

build=${BUILD_DIR:-$root/build}
options=(-Dtests=enabled -Dexamples=enabled -Dbenchmarks=enabled)
races=(plugin/libgstmrfpropagate.so tests/plugin/person-test tests/plugin/stress tests/masks)
targets=("${races[@]}" tests/plugin/plugin-test)
selection=(--suite plugin)
checked=(-Doptimization=1 -Db_ndebug=false -Db_lundef=false -Dtests=enabled -Dexamples=disabled
    -Dbenchmarks=disabled -Dobject-model=disabled)

case $* in
"")
    targets=()
    selection=()
    ;;
"--sanitize address")
    build+=-address
    targets+=(tests/lib/lib-test)
    selection+=(--suite lib)
    options=("${checked[@]}" "-Db_sanitize=address,undefined" -Dcpp_args=-g1)
    export UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1 G_SLICE=always-malloc
    # GCC before 14 misreads a thread-local block at some addresses, and the leak check then
    # crashes (google/sanitizers 1322). Such blocks are still scanned, as the loader's memory.
    export ASAN_OPTIONS=intercept_tls_get_addr=0
    ;;
"--sanitize thread" | "--sanitize races")
    build+=-thread
    targets+=(tests/lib/lib-test)
    selection+=(--suite lib)
    if [[ $2 == races ]]; then
        targets=("${races[@]}")
        selection=(--suite races)
    fi
    # A race does not depend on the vector target, and one compiles much sooner than all.
    options=("${checked[@]}" -Db_sanitize=thread
        "-Dcpp_args=-g1 -march=native -DHWY_COMPILE_ONLY_STATIC")
    export TSAN_OPTIONS=halt_on_error=1:ignore_noninstrumented_modules=1 G_SLICE=always-malloc
    ;;
"--sanitize leaks")
    # The tracer warns of what is left at the end, and the tests make warnings fatal.
    export GST_TRACERS=leaks GST_DEBUG=GST_TRACER:7
    ;;
-h | --help) usage && exit ;;
*) usage >&2 && exit 2 ;;
esac

install_packages build demo test
configure "$build" "${options[@]}"
# The sanitizers' builds share one download.
model=${BUILD_DIR:-$root/build}/plugin/person.onnx
fetch_model "$model"
[[ ! -f $model || $model -ef $build/plugin/person.onnx ]] || cp "$model" "$build/plugin/"
(($#)) || fetch_object_model "$build/plugin/sam2.1-hiera-tiny.safetensors"
compile "$build" "${targets[@]}"
if [[ $build == *-thread ]]; then
    # The model's runner is a process of its own. ThreadSanitizer would slow it so much that every
    # live search is overdue.
    configure "${build%-thread}"
    compile "${build%-thread}" plugin/mrfpropagate-model-runner
    cp "${build%-thread}/plugin/mrfpropagate-model-runner" "$build/plugin/"
fi

status=0
rm -f "$build/meson-logs/testlog.junit.xml"
meson test -C "$build" --no-rebuild --print-errorlogs --num-processes "${JOBS:-$(nproc)}" \
    "${selection[@]}" || status=$?
python3 "$root/tests/count.py" "$build/meson-logs/testlog.junit.xml" "$status"
