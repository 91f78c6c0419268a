tools_pch = precompile ? meson.current_source_dir() / 'pch/tools.h' : []
tools_dependencies = [
  mrf_dep,
  gst_video_dep,
  dependency('gio-2.0', include_type: 'system'),
  dependency('gstreamer-app-1.0', include_type: 'system'),
]
tools_lib = static_library('tools', 'option_values.cpp', 'pipeline.cpp', 'program.cpp', 'window.cpp',
  cpp_args: '-DMRF_PLUGIN_DIR="@0@"'.format(plugin_install_dir),
  cpp_pch: tools_pch,
  dependencies: tools_dependencies,
  include_directories: '..',
)
tools_dep = declare_dependency(link_with: tools_lib, include_directories: '..', dependencies: tools_dependencies)
