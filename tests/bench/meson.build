bench_dependencies = [mrf_dep]
foreach name : ['gstreamer-app-1.0', 'gstreamer-video-1.0', 'opencv4']
  found = dependency(name, include_type: 'system', required: get_option('benchmarks'))
  if not found.found()
    subdir_done()
  endif
  bench_dependencies += found
endforeach

bench_lib = static_library('bench',
  'support/clip.cpp',
  'support/scores.cpp',
  'support/video.cpp',
  dependencies: bench_dependencies,
)

bench_dep = declare_dependency(
  link_with: bench_lib,
  include_directories: '.',
  dependencies: bench_dependencies,
)

subdir('classic')
subdir('fit')
