camera_devices = files('devices.cpp')
mrf_camera = executable('mrf-camera', camera_devices, 'main.cpp', 'options.cpp', 'outputs.cpp', 'video_loop.cpp',
  cpp_args: '-DMRF_PLUGIN_DIR="@0@"'.format(plugin_install_dir),
  dependencies: [gst_dep, dependency('gstreamer-base-1.0', include_type: 'system')],
  install: true,
)
install_man('mrf-camera.1')
