gtest_dep = dependency('gtest_main', required: get_option('tests'))
if gtest_dep.found()
  # Debian's modules belong to the system's Python, which need not be the first on the path.
  python = import('python').find_installation(
    import('fs').exists('/usr/bin/python3') ? '/usr/bin/python3' : 'python3',
    modules: ['gi', 'numpy', 'PIL'],
    required: get_option('tests'),
  )
  # The mask files that the tests read. Without them, the library's tests of the reader are skipped.
  masks = []
  if python.found()
    masks = custom_target('masks',
      output: 'masks',
      depend_files: ['make_photos.py', 'tiff_writer.py'],
      command: [python, '-B', files('make_masks.py'), '@OUTPUT@'],
      build_by_default: true,
    )
  endif
  masks_dir = '-DMASKS_DIR="@0@"'.format(python.found() ? masks.full_path() : '')

  subdir('fuzz')
  # Undefined behaviour is looked for in the product. Checking the tests' own code too would add
  # half to their compile time.
  sanitized = get_option('b_sanitize') != 'none'
  test_args = get_option('b_sanitize').contains('undefined') ? ['-fno-sanitize=undefined'] : []

  subdir('lib')
  subdir('camera')
  subdir('cut')
  subdir('plugin')
  subdir('pipelines')
endif
subdir('bench')
