lib_sources += files(
  'object_channel.cpp',
  'object_model_process.cpp',
  'object_picture.cpp',
  'object_queries.cpp',
  'safetensors.cpp',
)

# Only the runner links oneDNN, which brings OpenMP and an OpenCL loader.
dnnl_dep = cpp.find_library('dnnl', has_headers: 'dnnl.hpp', required: get_option('object-model'))
sam_sources = files(
  'sam/image_encoder.cpp',
  'sam/kernels.cpp',
  'sam/layers.cpp',
  'sam/linear.cpp',
  'sam/mask_decoder.cpp',
  'sam/matrix.cpp',
  'sam/memory_attention.cpp',
  'sam/memory_encoder.cpp',
  'sam/prompt_encoder.cpp',
  'sam/video_segmenter.cpp',
)
