lib_sources += files(
  'permeability.cpp',
  'smoothness.cpp',
)
