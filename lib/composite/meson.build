lib_sources += files(
  'backdrop.cpp',
  'composite.cpp',
  'encode_colour.cpp',
  'fit_backdrop.cpp',
  'keying.cpp',
)
