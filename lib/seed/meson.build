lib_sources += files(
  'decode/bitmap.cpp',
  'decode/bmp.cpp',
  'decode/jpeg.cpp',
  'decode/netpbm.cpp',
  'decode/png.cpp',
  'decode/tiff.cpp',
  'decode/webp.cpp',
  'mask.cpp',
  'mask_catch_up.cpp',
  'mask_history.cpp',
)

lib_dependencies += [dependency('libjpeg'), dependency('libpng'), dependency('libwebp')]

tiff_dep = dependency('libtiff-4', version: '>= 4.5', required: get_option('tiff'))
if tiff_dep.found()
  lib_dependencies += declare_dependency(dependencies: tiff_dep, compile_args: '-DMRF_HAVE_TIFF')
endif
