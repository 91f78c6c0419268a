lib_sources += files(
  'background_model.cpp',
  'given_plate.cpp',
  'plate_capture.cpp',
  'plate_edges.cpp',
  'plate_fit.cpp',
  'plate_mismatch.cpp',
)
