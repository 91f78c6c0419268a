subdir('common')
subdir('camera')
subdir('models')
if have_opencv and not get_option('benchmarks').disabled()
  subdir('train')
endif
