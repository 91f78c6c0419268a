lib_sources += files(
  'mask_catch_up.cpp',
  'mask_history.cpp',
)
