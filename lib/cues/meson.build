lib_sources += files(
  'class_model.cpp',
  'colour_cue.cpp',
  'evidence.cpp',
  'histogram.cpp',
  'local_colour_cue.cpp',
  'motion_cue.cpp',
  'nearest_colour.cpp',
  'neighbour_cue.cpp',
  'plate_cue.cpp',
  'shape_cue.cpp',
  'stranger_cue.cpp',
  'texture_cue.cpp',
)
