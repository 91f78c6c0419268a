lib_sources += files(
  'grid_cut.cpp',
  'max_flow.cpp',
  'pairwise.cpp',
  'permeability.cpp',
)
