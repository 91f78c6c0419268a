lib_sources += files(
  'face_detector.cpp',
  'haar_cascade.cpp',
  'haar_classifier.cpp',
  'haar_search.cpp',
  'model/child_process.cpp',
  'model/mobile_network.cpp',
  'model/model_channel.cpp',
  'model/model_process.cpp',
  'model/model_server.cpp',
  'model/onnx_defaults.cpp',
  'model/onnx_input.cpp',
  'model/protobuf.cpp',
  'motion_detector.cpp',
  'motion_history.cpp',
  'people_splitter.cpp',
  'person_detector.cpp',
  'person_search.cpp',
  'probability_map.cpp',
  'segmenter.cpp',
)

# OpenCV's pkg-config file links all its modules, and with them GDAL, VTK and Qt, so it is used only
# for paths. Debian has it only in the package that installs all those modules too.
opencv_dep = dependency('opencv5', 'opencv4', method: 'pkg-config', include_type: 'system', required: false)
if opencv_dep.found()
  opencv_name = 'opencv' + opencv_dep.version().split('.')[0]
  opencv_headers = opencv_dep.partial_dependency(compile_args: true)
  opencv_prefix = opencv_dep.get_variable('prefix')
  opencv_libdirs = [opencv_dep.get_variable('libdir')]
else
  opencv_name = 'opencv4'
  opencv_prefix = '/usr'
  opencv_headers = declare_dependency(compile_args: '-isystem' + opencv_prefix / 'include/opencv4')
  opencv_libdirs = []
endif

detector_dependencies = [dependency('threads'), opencv_headers]
have_opencv = true
foreach module : ['core', 'dnn']
  found = cpp.find_library('opencv_' + module, dirs: opencv_libdirs, required: get_option('opencv'))
  have_opencv = have_opencv and found.found()
  detector_dependencies += found
endforeach

# Declared in every build, so that the linters see it.
detectors_lib = static_library('without-opencv', 'without_opencv.cpp',
  build_by_default: false,
  gnu_symbol_visibility: 'inlineshidden',
  include_directories: '..',
  pic: true,
)
if have_opencv
  cascade_dir = opencv_prefix / 'share' / opencv_name / 'haarcascades'
  detectors_lib = static_library('detectors', 'face_finder.cpp', 'model/onnx_segmenter.cpp', 'model/network.cpp',
    cpp_args: '-DMRF_CASCADE_DIR="@0@"'.format(cascade_dir),
    dependencies: detector_dependencies,
    gnu_symbol_visibility: 'inlineshidden',
    include_directories: '..',
    pic: true,
  )
endif
