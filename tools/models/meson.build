converter_dir = get_option('prefix') / get_option('libexecdir') / 'mrfpropagate'
configure_file(
  input: 'mrf-get-model',
  output: 'mrf-get-model',
  configuration: {'LIBEXECDIR': converter_dir},
  install_dir: get_option('bindir'),
)
configure_file(input: 'tflite_to_onnx.py', output: 'tflite_to_onnx.py', copy: true, install_dir: converter_dir)
install_man('mrf-get-model.1')
