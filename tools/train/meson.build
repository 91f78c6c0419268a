tracker_binding = shared_library('tracker-binding',
  ['matting_binding.cpp', 'tracker_binding.cpp'],
  dependencies: mrf_dep,
)
