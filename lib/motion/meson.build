lib_sources += files(
  'camera.cpp',
  'flow.cpp',
  'patch.cpp',
  'registration.cpp',
)
