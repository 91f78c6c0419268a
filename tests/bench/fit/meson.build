executable('fit', 'examples.cpp', 'fit.cpp', 'regression.cpp', 'trial.cpp',
  dependencies: [bench_dep, dependency('threads')],
)
