lib_sources += files(
  'grabcut_initializer.cpp',
  'guide_filter.cpp',
  'guide_schedule.cpp',
  'label_numbering.cpp',
  'mask_transfer.cpp',
  'seed_prior.cpp',
)
