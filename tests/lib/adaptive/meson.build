lib_test_sources += files(
  'kernels_test.cpp',
  'recovery_test.cpp',
  'studio.cpp',
  'tracking_test.cpp',
)
