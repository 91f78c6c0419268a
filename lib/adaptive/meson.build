lib_sources += files(
  'adaptive.cpp',
)
