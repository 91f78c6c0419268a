camera_includes = include_directories('.')
camera_framer = files('framer.cpp')
mrf_camera = executable('mrf-camera',
  'arguments.cpp',
  'backdrop.cpp',
  'backdrop_feeder.cpp',
  'camera_source.cpp',
  'devices.cpp',
  'file_source.cpp',
  camera_framer,
  'gif_loop.cpp',
  'keyer.cpp',
  'keys.cpp',
  'loopback_camera.cpp',
  'main.cpp',
  'options.cpp',
  'output_set.cpp',
  'pipewire_camera.cpp',
  'pipewire_readers.cpp',
  'recorder.cpp',
  'remote.cpp',
  'session.cpp',
  'settings.cpp',
  'v4l2_node.cpp',
  'video_loop.cpp',
  cpp_pch: tools_pch,
  dependencies: [tools_dep, dependency('gstreamer-base-1.0', include_type: 'system')],
  install: true,
)
install_man('mrf-camera.1')
install_data('org.mrfpropagate.Camera.desktop', install_dir: get_option('datadir') / 'applications')
configure_file(
  input: 'mrf-camera.service.in',
  output: 'mrf-camera.service',
  configuration: {'BINDIR': get_option('prefix') / get_option('bindir')},
  install_dir: 'lib/systemd/user',
)
