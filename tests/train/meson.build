fit_lib = static_library('fit', 'examples.cpp', 'regression.cpp', dependencies: bench_dep)

executable('fit', 'fit.cpp', 'trial.cpp',
  link_with: fit_lib,
  dependencies: [bench_dep, dependency('threads')],
)

if gtest_dep.found()
  fit_test = executable('fit-test', 'regression_test.cpp',
    link_with: fit_lib,
    dependencies: [bench_dep, gtest_dep],
    override_options: ['optimization=0'],
  )
  test('fit', fit_test, protocol: 'gtest')
endif
