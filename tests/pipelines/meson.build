if not can_test_plugin
  subdir_done()
endif

mock_v4l2 = shared_library('mock-v4l2', 'mock_v4l2.cpp')

foreach name : ['backdrop', 'camera', 'camera_session', 'classic', 'count', 'cut', 'cut_files',
                'documents', 'examples', 'footage',
                'get_model', 'install', 'layers', 'live_recipes', 'models', 'object_model',
                'person', 'pictures', 'seeds', 'setup', 'stalls', 'streams']
  test(name, python,
    args: [files('tap.py'), 'test_' + name],
    protocol: 'tap',
    env: {
      'BUILD_DIR': meson.project_build_root(),
      'GST_PLUGIN_PATH_1_0': plugin_dir,
      'GST_REGISTRY_1_0': meson.current_build_dir() / 'registry.bin',
      'G_DEBUG': 'fatal-criticals',
      'HAVE_ANALYTICS': gst_analytics_dep.found().to_string(),
      'HAVE_OPENCV': have_opencv.to_string(),
      'PYTHONDONTWRITEBYTECODE': '1',
    },
    depends: [gstmrfpropagate, follow_example, masks, mock_v4l2, mrf_camera, mrf_cut],
    timeout: 600,
  )
endforeach
