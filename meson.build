project('mrfpropagate', 'cpp',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'b_ndebug=if-release', 'warning_level=2'],
)

gst_dep = dependency('gstreamer-1.0', version: '>= 1.22', include_type: 'system')
gst_video_dep = dependency('gstreamer-video-1.0', version: '>= 1.22', include_type: 'system')

cpp = meson.get_compiler('cpp')

# Precompiled headers save a third of a first build, but would keep ccache from saving all of the next.
precompile = not cpp.cmd_array()[0].endswith('ccache')
standard_pch = precompile ? meson.current_source_dir() / 'lib/pch/standard.h' : []
testing_pch = precompile ? meson.current_source_dir() / 'tests/pch/testing.h' : []

subdir('lib')
subdir('plugin')
subdir('tools')
subdir('examples')
subdir('tests')
