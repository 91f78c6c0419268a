lib_sources += files('assignment.cpp', 'seed_routing.cpp', 'subject.cpp')
