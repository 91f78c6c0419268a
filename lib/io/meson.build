lib_sources += files(
  'bitmap_builder.cpp',
  'bmp.cpp',
  'colour_profile.cpp',
  'decoders.cpp',
  'gif.cpp',
  'jpeg.cpp',
  'label_reader.cpp',
  'mask_reader.cpp',
  'netpbm.cpp',
  'picture_file.cpp',
  'plate_file.cpp',
  'png.cpp',
  'png_text.cpp',
  'tiff.cpp',
  'tiff_compression.cpp',
  'tiff_directory.cpp',
  'tiff_fax.cpp',
  'tiff_samples.cpp',
  'webp.cpp',
)

foreach name : ['lcms2', 'libjpeg', 'libpng', 'libwebp', 'libwebpdemux', 'zlib']
  lib_dependencies += dependency(name)
endforeach
# giflib has a pkg-config file only in some distributions.
gif_dep = dependency('libgif', required: false)
lib_dependencies += gif_dep.found() ? gif_dep : cpp.find_library('gif', has_headers: 'gif_lib.h')
