lib_sources = files('tracker.cpp')
lib_dependencies = []

subdir('base')
subdir('image')
subdir('io')
subdir('flow')
subdir('mrf')
subdir('network')
subdir('plate')
subdir('detect')
subdir('object')
subdir('seed')
subdir('propagate')
subdir('matte')
subdir('subject')
subdir('composite')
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

sam_dep = disabler()
if dnnl_dep.found()
  sam_lib = static_library('sam', sam_sources, cpp_pch: standard_pch, dependencies: [mrf_dep, dnnl_dep])
  sam_dep = declare_dependency(link_with: sam_lib, dependencies: [mrf_dep, dnnl_dep])
endif
