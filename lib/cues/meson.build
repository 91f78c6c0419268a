lib_sources += files(
  'evidence.cpp',
  'histogram.cpp',
  'nearest_colour.cpp',
  'plate.cpp',
  'plate_fit.cpp',
)
