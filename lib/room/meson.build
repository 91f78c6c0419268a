lib_sources += files(
  'plate.cpp',
  'plate_fit.cpp',
)
