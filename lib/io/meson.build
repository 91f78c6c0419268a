lib_sources += files(
  'bitmap.cpp',
  'bmp.cpp',
  'jpeg.cpp',
  'mask_reader.cpp',
  'netpbm.cpp',
  'png.cpp',
  'tiff.cpp',
  'tiff_compression.cpp',
  'webp.cpp',
)

foreach name : ['libjpeg', 'libpng', 'libwebp', 'zlib']
  lib_dependencies += dependency(name)
endforeach
