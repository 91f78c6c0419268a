lib_sources += files(
  'backdrop.cpp',
  'canvas.cpp',
  'composite.cpp',
  'copy_samples.cpp',
  'edge_tiles.cpp',
  'encode_colour.cpp',
  'fit_backdrop.cpp',
  'keying.cpp',
  'outline.cpp',
  'shaping.cpp',
  'side_colours.cpp',
  'soft_edge.cpp',
)
