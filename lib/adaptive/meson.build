lib_sources += files(
  'adaptive.cpp',
  'carry.cpp',
  'energy.cpp',
  'search.cpp',
  'weights.cpp',
  'window.cpp',
)
