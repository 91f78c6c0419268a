lib_sources += files(
  'backdrop.cpp',
  'composite.cpp',
  'fit_backdrop.cpp',
  'keying.cpp',
  'lens_blur.cpp',
  'light_wrap.cpp',
  'overlay.cpp',
)
