lib_sources += files(
  'auto_seeder.cpp',
  'grabcut_initializer.cpp',
  'guide_filter.cpp',
  'guide_schedule.cpp',
  'label_numbering.cpp',
  'mask_transfer.cpp',
  'model_check.cpp',
  'seed_input.cpp',
  'seed_prior.cpp',
)
