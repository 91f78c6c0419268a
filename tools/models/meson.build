converter_dir = get_option('prefix') / get_option('libexecdir') / 'mrfpropagate'
configure_file(
  input: 'mrf-get-model',
  output: 'mrf-get-model',
  configuration: {'LIBEXECDIR': converter_dir},
  install_dir: get_option('bindir'),
)
import('fs').copyfile('tflite_to_onnx.py', install: true, install_dir: converter_dir)
install_man('mrf-get-model.1')
