subdir('camera')
if not get_option('benchmarks').disabled()
  subdir('train')
endif
