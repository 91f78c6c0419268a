cut_test = executable('cut-test', 'marks_test.cpp', 'passes_test.cpp',
  cpp_args: '-DFROZEN_MARKS="@0@"'.format(meson.current_source_dir() / 'version-1.marks'),
  dependencies: [cut_dep, gtest_dep],
  override_options: ['optimization=0'],
)
test('cut_parts', cut_test, protocol: 'gtest')
