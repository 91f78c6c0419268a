follow_example = []
if get_option('examples').allowed()
  follow_example = executable('follow', 'follow.cpp', dependencies: gst_dep)
endif
