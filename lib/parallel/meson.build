lib_sources += files('team.cpp')
lib_dependencies += dependency('threads')
