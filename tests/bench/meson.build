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
  'support/frame.cpp',
  'support/pipeline.cpp',
  'support/progress.cpp',
  'support/scores.cpp',
  'support/video.cpp',
  dependencies: bench_dependencies,
)

bench_dep = declare_dependency(
  link_with: bench_lib,
  include_directories: '.',
  dependencies: bench_dependencies,
)

command_lib = static_library('command', 'command.cpp',
  cpp_args: '-DMRF_PLUGIN_PATH="@0@"'.format(meson.project_build_root() / 'plugin/libgstmrfpropagate.so'),
  dependencies: bench_dep,
)
evaluate = executable('evaluate', 'evaluate.cpp', 'contact_sheet.cpp',
  link_with: command_lib,
  dependencies: bench_dep,
)
speed = executable('speed', 'speed.cpp',
  link_with: command_lib,
  dependencies: bench_dep,
)

subdir('classic')
subdir('fit')
