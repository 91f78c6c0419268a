lib_sources = files('effort.cpp', 'lookout.cpp', 'pursuit.cpp', 'tracker.cpp', 'vigil.cpp')
lib_dependencies = []

subdir('simd')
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
  pic: true,
)

mrf_dep = declare_dependency(
  link_with: [mrf_lib, detectors_lib],
  include_directories: '.',
  dependencies: lib_dependencies,
)
