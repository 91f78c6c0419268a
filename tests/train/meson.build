tracker_binding = shared_library('tracker-binding', 'tracker_binding.cpp', dependencies: mrf_dep)
