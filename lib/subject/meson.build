lib_sources += files(
  'assignment.cpp',
  'candidate_evidence.cpp',
  'candidate_prior.cpp',
  'detection_scheduler.cpp',
  'known_background.cpp',
  'object_evidence.cpp',
  'object_scheduler.cpp',
  'seed_queue.cpp',
  'seed_routing.cpp',
  'subject.cpp',
  'subject_guide.cpp',
  'subject_selector.cpp',
)
