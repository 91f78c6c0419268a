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
  'support/instructions.cpp',
  'support/pipeline.cpp',
  'support/progress.cpp',
  'support/scores.cpp',
  'support/timing.cpp',
  'support/video.cpp',
  dependencies: bench_dependencies,
)

bench_dep = declare_dependency(
  link_with: bench_lib,
  include_directories: '.',
  dependencies: bench_dependencies,
)

command_lib = static_library('command', 'command.cpp',
  cpp_args: '-DMRF_PLUGIN_PATH="@0@"'.format(gstmrfpropagate.full_path()),
  dependencies: bench_dep,
)
evaluate = executable('evaluate', 'evaluate.cpp', 'contact_sheet.cpp', 'edge_sheet.cpp',
  link_depends: gstmrfpropagate,
  link_with: command_lib,
  dependencies: bench_dep,
)
speed = executable('speed', 'speed.cpp',
  link_depends: gstmrfpropagate,
  link_with: command_lib,
  dependencies: bench_dep,
)
executable('networks', 'networks.cpp', dependencies: bench_dep, override_options: ['optimization=1'])
versus = executable('versus',
  'comparison/accuracy.cpp',
  'comparison/baseline.cpp',
  'comparison/interleaved_timing.cpp',
  'comparison/loads.cpp',
  'comparison/main.cpp',
  'comparison/sizes.cpp',
  cpp_args: '-DMRF_PLOT_SCRIPT="@0@"'.format(meson.current_source_dir() / 'comparison/plot.py'),
  link_depends: gstmrfpropagate,
  link_with: command_lib,
  dependencies: bench_dep,
  # It only waits for what it times.
  override_options: ['optimization=1'],
)

if gtest_dep.found()
  bench_test = executable('bench-test', 'programs_test.cpp', 'scores_test.cpp',
    dependencies: [bench_dep, gtest_dep],
    override_options: ['optimization=0'],
  )
  test('bench', bench_test,
    depends: [evaluate, speed, versus],
    protocol: 'gtest',
    timeout: 120,
    workdir: meson.current_build_dir(),
  )
endif

subdir('classic')
