gst_check_dep = dependency('gstreamer-check-1.0', include_type: 'system', required: get_option('tests'))
gst_controller_dep = dependency('gstreamer-controller-1.0', include_type: 'system', required: get_option('tests'))
can_test_plugin = gst_check_dep.found() and gst_controller_dep.found() and python.found()
if not can_test_plugin
  subdir_done()
endif

glib_locks_lib = static_library('glib-locks', 'glib_locks.cpp', dependencies: gst_video_dep, build_by_default: false)
load_time_memory_lib = static_library('load-time-memory', 'load_time_memory.cpp', build_by_default: false)
sanitizer_support = []
if get_option('b_sanitize') == 'thread'
  sanitizer_support = [glib_locks_lib]
elif get_option('b_sanitize').contains('address')
  sanitizer_support = [load_time_memory_lib]
endif

scene_lib = static_library('scene', 'scene.cpp', dependencies: gst_video_dep)
person_model = '-DMRF_PERSON_MODEL="@0@"'.format(plugin_dir / 'person.onnx')
rig_args = [masks_dir, person_model, test_args, '-DMRF_HAVE_OPENCV=@0@'.format(have_opencv)]
rig_lib = static_library('rig', 'rig.cpp',
  cpp_args: rig_args,
  dependencies: [gtest_dep, gst_video_dep, gst_check_dep],
  override_options: ['optimization=0'],
)
plugin_test = executable('plugin-test',
  'background_test.cpp',
  'element_test.cpp',
  'formats_test.cpp',
  'frames_test.cpp',
  'keyer_test.cpp',
  'levels_test.cpp',
  'linked_pads_test.cpp',
  'preview_test.cpp',
  'request_pads_test.cpp',
  'seeds_test.cpp',
  'shared_fill_test.cpp',
  'subjects_test.cpp',
  'threads_test.cpp',
  'tracking_test.cpp',
  cpp_args: rig_args,
  cpp_pch: testing_pch,
  dependencies: [mrf_dep, gtest_dep, gst_video_dep, gst_check_dep, gst_controller_dep],
  link_whole: [rig_lib, sanitizer_support],
  link_with: scene_lib,
  override_options: ['optimization=0'],
)
# Apart from the rest, so that it is quick to build on another stack.
features_test = executable('features-test', 'analytics_test.cpp', 'opencv_test.cpp',
  cpp_args: rig_args,
  dependencies: [gtest_dep, gst_video_dep, gst_check_dep, analytics_dep],
  link_whole: [rig_lib, sanitizer_support],
  link_with: scene_lib,
  override_options: ['optimization=0'],
)
# Apart too, so that it is quick to build with ThreadSanitizer.
person_test = executable('person-test', 'person_test.cpp',
  cpp_args: rig_args,
  dependencies: [gtest_dep, gst_video_dep, gst_check_dep],
  link_whole: [rig_lib, sanitizer_support],
  link_with: scene_lib,
  override_options: ['optimization=0'],
)
stress = executable('stress', 'stress.cpp',
  cpp_args: masks_dir,
  dependencies: gst_video_dep,
  link_whole: sanitizer_support,
  link_with: scene_lib,
)
soak = executable('soak', 'soak.cpp', dependencies: [gst_video_dep, gst_check_dep], link_with: scene_lib)

plugin_test_env = {
  'GST_PLUGIN_PATH_1_0': plugin_dir,
  'GST_REGISTRY_1_0': meson.current_build_dir() / 'registry.bin',
  # A sanitized plugin loads only into a sanitized process, so the scan cannot be left to a helper.
  'GST_REGISTRY_FORK': 'no',
  # Only the stock plugins that the tests use, since others would bring their own leaks along.
  'GST_PLUGIN_LOADING_WHITELIST': 'gstreamer:gst-plugins-base:mrfpropagate',
}
# These track hundreds of frames to check accuracy, which is too slow under a sanitizer.
long_tests = 'Strokes.*ForGood:CameraMode.*CropsZooms*:Tracking.*FiveEmptyMinutes:Guide.AddsAPart*'
# In one piece, these would leave a core idle at the end of a sanitizer's run.
shards = 3
foreach shard : range(shards)
  test('plugin-@0@'.format(shard), plugin_test, args: sanitized ? ['--gtest_filter=-' + long_tests] : [],
    protocol: 'gtest', suite: 'plugin',
    env: plugin_test_env + {'GTEST_TOTAL_SHARDS': shards.to_string(), 'GTEST_SHARD_INDEX': shard.to_string()},
    depends: [gstmrfpropagate, masks], timeout: 600)
endforeach
test('features', features_test, protocol: 'gtest', env: plugin_test_env, depends: [gstmrfpropagate, masks],
  timeout: 120)
test('person-model', person_test, protocol: 'gtest', suite: ['plugin', 'races'], env: plugin_test_env,
  depends: gstmrfpropagate, timeout: 600)
test('stress', stress, args: '300', suite: ['plugin', 'races'], env: plugin_test_env,
  depends: [gstmrfpropagate, masks], timeout: 600)
test('soak', soak, args: ['10000', '--untimed'], env: plugin_test_env, depends: gstmrfpropagate, timeout: 600)
