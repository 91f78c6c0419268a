# run.sh links these with Clang's libFuzzer. They are declared here so that the linters see them.
static_library('fuzzers', 'onnx_fuzzer.cpp', 'picture_fuzzer.cpp', 'safetensors_fuzzer.cpp',
  build_by_default: false,
  cpp_args: '-DMRF_FUZZED_DECODER=decodeBmp',
  dependencies: mrf_dep,
)
