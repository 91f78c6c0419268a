lib_sources += files(
  'backdrop.cpp',
  'canvas.cpp',
  'keying.cpp',
  'shaping.cpp',
  'soft_edge.cpp',
)
