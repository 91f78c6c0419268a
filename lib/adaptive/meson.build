lib_sources += files(
  'adaptive.cpp',
  'advice.cpp',
  'carry.cpp',
  'energy.cpp',
  'identity.cpp',
  'parts.cpp',
  'trail.cpp',
  'weights.cpp',
  'window.cpp',
)
