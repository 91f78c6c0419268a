lib_sources += files(
  'background_model.cpp',
  'plate_edges.cpp',
  'plate_fit.cpp',
  'plate_mismatch.cpp',
)
