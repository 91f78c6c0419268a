# libmaxflow is the rival for cuts. It is GPL, and stays out of the plugin.
classic_bench = executable('classic-bench',
  'cut_speed.cpp',
  'frame_speed.cpp',
  'geodesic.cpp',
  'main.cpp',
  'precision_recall.cpp',
  'readings.cpp',
  'stages.cpp',
  dependencies: [
    bench_dep,
    dependency('maxflow', include_type: 'system', required: get_option('benchmarks'), disabler: true),
  ],
)
