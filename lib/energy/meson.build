lib_sources += files(
  'permeability.cpp',
)
