lib_sources += files(
  'late_mask_propagator.cpp',
  'seed_history.cpp',
  'seed_timeline.cpp',
)
