camera_test = executable('camera-test', 'framer_test.cpp', 'load_governor_test.cpp', camera_framer,
  include_directories: camera_includes,
  dependencies: [mrf_dep, gtest_dep],
  override_options: ['optimization=0'],
)
test('camera_parts', camera_test, protocol: 'gtest')
