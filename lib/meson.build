lib_sources = files('effort.cpp', 'lookout.cpp', 'pursuit.cpp', 'tracker.cpp', 'vigil.cpp')
lib_dependencies = [
  dependency('libhwy'),
  # The kernels keep vectors in structs and use operators on them, which vectors of unknown
  # length do not allow. SSSE3 is too old to be worth its build time.
  declare_dependency(compile_args:
    '-DHWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_SSSE3)'),
]

subdir('adaptive')
subdir('classic')
subdir('cues')
subdir('cut')
subdir('decode')
subdir('energy')
subdir('image')
subdir('matte')
subdir('motion')
subdir('parallel')
subdir('room')
subdir('seed')
subdir('timeline')

mrf_lib = static_library('mrf', lib_sources,
  cpp_pch: standard_pch,
  dependencies: lib_dependencies,
  gnu_symbol_visibility: 'inlineshidden',
  link_whole: detectors_lib,
  pic: true,
)

mrf_dep = declare_dependency(
  link_with: mrf_lib,
  include_directories: '.',
  dependencies: lib_dependencies,
)
