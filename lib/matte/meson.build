lib_sources += files(
  'adjustments.cpp',
  'boundary_band.cpp',
  'edge_tiles.cpp',
  'fg_bg_colours.cpp',
  'soft_edge.cpp',
)
