lib_sources += files(
  'camera_motion.cpp',
  'dis_flow.cpp',
  'patch_matcher.cpp',
  'registration.cpp',
)
