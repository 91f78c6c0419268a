lib_sources += files(
  'bitmap.cpp',
  'bmp.cpp',
  'jpeg.cpp',
  'netpbm.cpp',
  'png.cpp',
  'tiff.cpp',
  'tiff_packing.cpp',
  'webp.cpp',
)

foreach name : ['libjpeg', 'libpng', 'libwebp', 'zlib']
  lib_dependencies += dependency(name)
endforeach
