lib_test_sources = []
