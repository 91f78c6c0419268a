lib_sources += files(
  'decode/bitmap.cpp',
  'decode/bmp.cpp',
  'decode/jpeg.cpp',
  'decode/netpbm.cpp',
  'decode/png.cpp',
  'decode/tiff.cpp',
  'decode/tiff_packing.cpp',
  'decode/webp.cpp',
  'draft.cpp',
  'guide.cpp',
  'marks.cpp',
  'mask.cpp',
  'mask_catch_up.cpp',
  'mask_history.cpp',
  'motion_finder.cpp',
  'onnx_input.cpp',
  'scout.cpp',
  'sketch.cpp',
  'strokes.cpp',
)

foreach name : ['libjpeg', 'libpng', 'libwebp', 'zlib']
  lib_dependencies += dependency(name)
endforeach

# OpenCV's pkg-config file names all its modules, and with them codecs and window toolkits.
opencv_dep = dependency('opencv4', include_type: 'system')
detector_dependencies = [dependency('threads'), opencv_dep.partial_dependency(compile_args: true)]
foreach module : ['core', 'dnn', 'objdetect']
  detector_dependencies += meson.get_compiler('cpp').find_library('opencv_' + module,
    dirs: opencv_dep.get_variable('libdir'))
endforeach
cascade_dir = opencv_dep.get_variable('prefix') / 'share/opencv4/haarcascades'
detectors_lib = static_library('detectors', 'detectors.cpp',
  cpp_args: '-DMRF_CASCADE_DIR="@0@"'.format(cascade_dir),
  dependencies: detector_dependencies,
  gnu_symbol_visibility: 'inlineshidden',
  include_directories: '..',
  pic: true,
)
