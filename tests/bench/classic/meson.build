# libmaxflow is the baseline for minimum cuts. It is GPL, and stays out of the plugin.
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

if get_variable('can_test_plugin', false)
  test('classic-bench', python,
    args: [files('../../pipelines/tap.py'), 'test_reports'],
    protocol: 'tap',
    env: {
      'BUILD_DIR': meson.project_build_root(),
      'PYTHONDONTWRITEBYTECODE': '1',
      'PYTHONPATH': meson.current_source_dir(),
    },
    depends: [classic_bench, evaluate],
    timeout: 300,
  )
endif
