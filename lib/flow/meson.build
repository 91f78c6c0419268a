lib_sources += files(
  'camera_motion.cpp',
  'dis_flow.cpp',
  'dissolve_detector.cpp',
  'flow_chain.cpp',
  'patch_matcher.cpp',
  'registration.cpp',
)
