lib_sources += files(
  'adaptive.cpp',
  'advice.cpp',
  'carry.cpp',
  'energy.cpp',
  'identity.cpp',
  'parts.cpp',
  'review.cpp',
  'seeding.cpp',
  'trail.cpp',
  'viewer.cpp',
  'weights.cpp',
)
