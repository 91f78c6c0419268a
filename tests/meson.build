gtest_dep = dependency('gtest_main', required: get_option('tests'))
if gtest_dep.found()
  subdir('lib')
  subdir('plugin')
  subdir('pipelines')
endif
subdir('bench')
if is_variable('bench_dep')
  subdir('train')
endif
