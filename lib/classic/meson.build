lib_sources += files(
  'classic.cpp',
  'connectivity.cpp',
  'first_energy.cpp',
  'mixture.cpp',
  'region_energy.cpp',
  'region_filter.cpp',
  'slic.cpp',
  'superpixels.cpp',
)
