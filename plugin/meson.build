# The part that mrf-cut shares: from the tracker's mattes to finished frames.
rendering_lib = static_library('rendering',
  'formats.cpp',
  'frame_converter.cpp',
  'frames.cpp',
  'propagate/input_converter.cpp',
  'propagate/key_set.cpp',
  'propagate/output_key.cpp',
  'propagate/painting.cpp',
  'property_text.cpp',
  'support.cpp',
  cpp_pch: standard_pch,
  dependencies: [mrf_dep, gst_video_dep],
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
)
rendering_dep = declare_dependency(
  compile_args: [
    '-DMRF_DATA_DIR="@0@"'.format(get_option('prefix') / get_option('datadir')),
    '-DMRF_HAVE_OBJECT_RUNNER=@0@'.format(dnnl_dep.found().to_string()),
  ],
  dependencies: [mrf_dep, gst_video_dep],
  include_directories: '.',
  link_with: rendering_lib,
)

plugin_sources = files(
  'background/backdrop_cache.cpp',
  'background/backdrop_file.cpp',
  'background/backdrop_queue.cpp',
  'background/backdrop_scaler.cpp',
  'background/backdrop_sink_pad.cpp',
  'background/background_element.cpp',
  'background/gstmrfbackground.cpp',
  'frame_time.cpp',
  'loaded_property.cpp',
  'negotiation.cpp',
  'plugin.cpp',
  'propagate/detector_loader.cpp',
  'propagate/frame_stats.cpp',
  'propagate/gstmrfpropagate.cpp',
  'propagate/mask_frame.cpp',
  'propagate/navigation_handler.cpp',
  'propagate/object_model_loader.cpp',
  'propagate/pads/mask_queue.cpp',
  'propagate/pads/mask_sink_pad.cpp',
  'propagate/pads/request_pads.cpp',
  'propagate/pads/request_src_pad.cpp',
  'propagate/pads/stall_monitor.cpp',
  'propagate/pending_seeds.cpp',
  'propagate/plate_recorder.cpp',
  'propagate/propagate_element.cpp',
  'propagate/propagate_frame.cpp',
  'propagate/properties/keyer.cpp',
  'propagate/properties/object_model.cpp',
  'propagate/properties/output.cpp',
  'propagate/properties/properties.cpp',
  'propagate/properties/seed.cpp',
  'propagate/properties/tracking.cpp',
  'propagate/scene_files.cpp',
  'propagate/shared_fill.cpp',
  'propagate/signals.cpp',
  'propagate/status_reporter.cpp',
  'propagate/subject_meta.cpp',
  'upstream.cpp',
)

gst_analytics_dep = dependency('gstreamer-analytics-1.0', version: '>= 1.24', include_type: 'system',
  required: get_option('analytics'))
have_segmentation_meta = gst_analytics_dep.found() and gst_analytics_dep.version().version_compare('>= 1.26')
analytics_dep = declare_dependency(
  compile_args: [
    '-DMRF_HAVE_DETECTION_META=@0@'.format(gst_analytics_dep.found().to_int()),
    '-DMRF_HAVE_SEGMENTATION_META=@0@'.format(have_segmentation_meta.to_int()),
  ],
  dependencies: gst_analytics_dep,
)

# Hidden visibility alone would still export the standard library's templates.
exports = '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'

# Prefer GStreamer's own plugin directory, which Meson's libdir may not match.
scanned_dir = gst_dep.get_variable('pluginsdir')
plugin_install_dir = get_option('prefix') / get_option('libdir') / 'gstreamer-1.0'
if get_option('prefix') == gst_dep.get_variable('prefix')
  plugin_install_dir = scanned_dir
endif

# The plugin looks for these in its own directory.
runners = []
if dnnl_dep.found()
  runners += executable('mrfpropagate-object-runner', '../lib/object/runner/main.cpp',
    dependencies: sam_dep,
    install: true,
    install_dir: plugin_install_dir,
  )
endif
if have_opencv
  runners += executable('mrfpropagate-model-runner', '../lib/detect/model/model_runner.cpp',
    dependencies: mrf_dep,
    install: true,
    install_dir: plugin_install_dir,
  )
endif

# See unwinder.cpp. It is needed only with a libunwind that can resume exceptions, as Debian's can.
# On 32-bit Arm, libstdc++ itself resumes them.
unwinding = []
if host_machine.cpu_family() != 'arm' and cpp.links(
  'extern "C" void __libunwind_Unwind_Resume(void *); int main() { __libunwind_Unwind_Resume(0); }',
  args: '-lunwind',
  name: 'libunwind that resumes exceptions',
)
  plugin_sources += files('unwinder.cpp')
  unwinding = '-Wl,--wrap=__gxx_personality_v0,--wrap=_Unwind_Resume'
endif

# Not a shared_module, which Meson would link with symbols left undefined.
gstmrfpropagate = shared_library('gstmrfpropagate', plugin_sources,
  cpp_args: [
    '-DPACKAGE="@0@"'.format(meson.project_name()),
    '-DVERSION="@0@"'.format(meson.project_version()),
  ],
  cpp_pch: standard_pch,
  dependencies: [rendering_dep, analytics_dep],
  gnu_symbol_visibility: 'inlineshidden',
  link_args: [cpp.get_supported_link_arguments(exports), unwinding],
  link_depends: ['exports.map', runners],
  install: true,
  install_dir: plugin_install_dir,
)
if plugin_install_dir != scanned_dir
  # Meson 1.0 hides what an install script prints, but shows its arguments.
  meson.add_install_script('true',
    '# GStreamer does not look there, so set GST_PLUGIN_PATH=' + plugin_install_dir)
endif

meson.add_install_script('../packaging/install-model.sh', get_option('prefix') / get_option('datadir'))

plugin_dir = meson.current_build_dir()
meson.add_devenv({'GST_PLUGIN_PATH': plugin_dir}, method: 'prepend')
