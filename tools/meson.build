subdir('camera')
subdir('models')
if not get_option('benchmarks').disabled()
  subdir('train')
endif
