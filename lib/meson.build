lib_sources = files('tracker.cpp')
lib_dependencies = [dependency('libhwy')]

subdir('adaptive')
subdir('classic')
subdir('cues')
subdir('cut')
subdir('energy')
subdir('image')
subdir('matte')
subdir('motion')
subdir('seed')

mrf_lib = static_library('mrf', lib_sources,
  dependencies: lib_dependencies,
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
)

mrf_dep = declare_dependency(
  link_with: mrf_lib,
  include_directories: '.',
  dependencies: lib_dependencies,
)
