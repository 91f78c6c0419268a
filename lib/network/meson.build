lib_sources += files(
  'active_pixels.cpp',
  'convolution.cpp',
  'mobile_layers.cpp',
  'quantisation.cpp',
  'sparse_network.cpp',
  'unet.cpp',
)

embed_weights = find_program('embed_weights.py')
