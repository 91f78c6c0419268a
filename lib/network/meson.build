lib_sources += files('convolution.cpp', 'unet.cpp')
