lib_test_sources += files(
  'propagation_test.cpp',
  'tracking_test.cpp',
)
