subdir('common')
subdir('camera')
subdir('cut')
subdir('models')
if have_opencv and not get_option('benchmarks').disabled()
  subdir('train')
endif
