lib_sources += files(
  'arithmetic.cpp',
  'filters.cpp',
  'frame.cpp',
  'recolour.cpp',
  'reduce.cpp',
  'regions.cpp',
  'resize.cpp',
  'rows.cpp',
  'sample.cpp',
  'storage.cpp',
  'warp.cpp',
  'window.cpp',
)
