lib_sources += files(
  'canvas.cpp',
  'keying.cpp',
  'shaping.cpp',
  'soft_edge.cpp',
)
