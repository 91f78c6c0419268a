lib_test_sources = files(
  'base/aligned_buffer_test.cpp',
  'base/cpu_quota_test.cpp',
  'base/geometry_test.cpp',
  'base/thread_pool_test.cpp',
  'composite/backdrop_test.cpp',
  'composite/composite_test.cpp',
  'composite/keying_test.cpp',
  'detect/model/mobile_network_test.cpp',
  'detect/model/onnx_input_test.cpp',
  'detect/motion_history_test.cpp',
  'detect/person_detector_test.cpp',
  'flow/camera_motion_test.cpp',
  'flow/dis_flow_test.cpp',
  'flow/dissolve_detector_test.cpp',
  'flow/flow_chain_test.cpp',
  'flow/patch_matcher_test.cpp',
  'image/arithmetic_test.cpp',
  'image/colour_test.cpp',
  'image/connected_components_test.cpp',
  'image/convert_colours_test.cpp',
  'image/downscale_test.cpp',
  'image/exposure_normaliser_test.cpp',
  'image/filters_test.cpp',
  'image/flash_detector_test.cpp',
  'image/orientation_test.cpp',
  'image/plane_test.cpp',
  'image/static_frame_skipper_test.cpp',
  'image/warp_test.cpp',
  'io/label_reader_test.cpp',
  'io/mask_reader_test.cpp',
  'io/picture_file_test.cpp',
  'matte/adjustments_test.cpp',
  'matte/colour_line_test.cpp',
  'matte/combine_test.cpp',
  'matte/guided_upsampling_test.cpp',
  'matte/soft_edge_test.cpp',
  'mrf/min_cut_test.cpp',
  'mrf/permeability_test.cpp',
  'network/mobile_layers_test.cpp',
  'network/sparse_network_test.cpp',
  'network/unet_test.cpp',
  'object/safetensors_test.cpp',
  'plate/given_plate_test.cpp',
  'plate/plate_test.cpp',
  'propagate/adaptive/correction_test.cpp',
  'propagate/adaptive/distractor_test.cpp',
  'propagate/adaptive/frame_scheduler_test.cpp',
  'propagate/adaptive/history_cue_test.cpp',
  'propagate/adaptive/nearest_colour_test.cpp',
  'propagate/adaptive/prediction_test.cpp',
  'propagate/adaptive/structure_match_test.cpp',
  'propagate/adaptive/tracking_test.cpp',
  'propagate/adaptive/weights_test.cpp',
  'propagate/classic/classic_propagator_test.cpp',
  'propagate/classic/propagation_test.cpp',
  'propagate/classic/superpixels_test.cpp',
  'seed/guide_filter_test.cpp',
  'seed/guide_schedule_test.cpp',
  'subject/detection_scheduler_test.cpp',
  'subject/object_scheduler_test.cpp',
  'subject/seed_queue_test.cpp',
  'subject/several_subjects_test.cpp',
  'subject/subject_selector_test.cpp',
  'support.cpp',
  'synthetic_scene.cpp',
  'timeline/late_mask_propagator_test.cpp',
  'timeline/seed_timeline_test.cpp',
  'tracker_test.cpp',
)
# libmaxflow is the oracle for cuts. It is GPL, and stays out of the plugin.
lib_test_dependencies = [
  mrf_dep,
  gtest_dep,
  dependency('maxflow', include_type: 'system', required: get_option('tests'), disabler: true),
]
if dnnl_dep.found()
  lib_test_sources += files('object/layers_test.cpp')
  lib_test_dependencies += sam_dep
endif

lib_test = executable('lib-test', lib_test_sources,
  cpp_args: [masks_dir, test_args],
  cpp_pch: testing_pch,
  dependencies: lib_test_dependencies,
  # With a sanitizer, optimising the tests would nearly double their compile time.
  override_options: [sanitized ? 'optimization=0' : 'optimization=1'],
)
# The Adaptive* suites track thousands of frames, which is too slow under a sanitizer.
test('lib', lib_test,
  args: sanitized ? ['--gtest_filter=-Adaptive*'] : [],
  depends: masks,
  env: {'OMP_NUM_THREADS': '1'},
  protocol: 'gtest',
  suite: 'lib',
  timeout: 600,
)

# OpenCV is the oracle for the face search and the person model. Version 5 has the first in a contrib
# module.
objdetect_dep = cpp.find_library(opencv_name == 'opencv4' ? 'opencv_objdetect' : 'opencv_xobjdetect',
  dirs: opencv_libdirs, required: false)
if have_opencv and objdetect_dep.found()
  faces_test = executable('faces-test', 'detect/face_finder_test.cpp', 'detect/model/person_model_test.cpp',
    cpp_args: [
      '-DMRF_CASCADE_DIR="@0@"'.format(cascade_dir),
      '-DMRF_PERSON_MODEL="@0@"'.format(plugin_dir / 'person.onnx'),
    ],
    dependencies: [mrf_dep, gtest_dep, detector_dependencies, objdetect_dep],
    override_options: ['optimization=1'],
  )
  test('faces', faces_test, protocol: 'gtest', timeout: 300)
endif
