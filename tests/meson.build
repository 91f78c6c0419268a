gtest_dep = dependency('gtest_main', required: get_option('tests'))
if gtest_dep.found()
  subdir('lib')
endif
subdir('bench')
