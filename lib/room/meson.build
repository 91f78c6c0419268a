lib_sources += files(
  'edges.cpp',
  'mismatch.cpp',
  'plate.cpp',
  'plate_fit.cpp',
)
