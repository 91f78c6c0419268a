lib_sources += files(
  'soft_edge.cpp',
)
