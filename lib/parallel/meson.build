lib_sources += files('cpu_quota.cpp', 'team.cpp')
lib_dependencies += dependency('threads')
