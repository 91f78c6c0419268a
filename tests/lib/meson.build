lib_test_sources = files(
  '../bench/support/scores.cpp',
  'arithmetic_test.cpp',
  'cpu_quota_test.cpp',
  'cut_test.cpp',
  'matte_output_test.cpp',
  'matte_test.cpp',
  'motion_test.cpp',
  'plane_test.cpp',
  'resampling_test.cpp',
  'scores_test.cpp',
  'storage_test.cpp',
  'support.cpp',
  'team_test.cpp',
  'tiny_frames_test.cpp',
  'vigil_test.cpp',
)
# libmaxflow is the oracle for cuts. It is GPL, and stays out of the plugin.
lib_test_dependencies = [
  mrf_dep,
  gtest_dep,
  dependency('maxflow', include_type: 'system', required: get_option('tests'), disabler: true),
]

subdir('adaptive')
subdir('classic')

lib_test = executable('lib-test', lib_test_sources,
  cpp_pch: testing_pch,
  dependencies: lib_test_dependencies,
  override_options: ['optimization=1'],
)
test('lib', lib_test, protocol: 'gtest', timeout: 300)

# OpenCV is the oracle for the face search. Version 5 has it in a contrib module.
objdetect_dep = cpp.find_library(opencv_name == 'opencv4' ? 'opencv_objdetect' : 'opencv_xobjdetect',
  dirs: opencv_libdirs, required: false)
if have_opencv and objdetect_dep.found()
  faces_test = executable('faces-test', 'faces_test.cpp',
    cpp_args: '-DMRF_CASCADE_DIR="@0@"'.format(cascade_dir),
    dependencies: [mrf_dep, gtest_dep, detector_dependencies, objdetect_dep],
    override_options: ['optimization=1'],
  )
  test('faces', faces_test, protocol: 'gtest', timeout: 300)
endif
