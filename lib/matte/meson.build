lib_sources += files(
  'backdrop.cpp',
  'canvas.cpp',
  'composite.cpp',
  'copy_samples.cpp',
  'edge_tiles.cpp',
  'keying.cpp',
  'outline.cpp',
  'shaping.cpp',
  'side_colours.cpp',
  'soft_edge.cpp',
)
