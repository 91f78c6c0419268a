lib_sources += files('assignment.cpp', 'subject.cpp')
