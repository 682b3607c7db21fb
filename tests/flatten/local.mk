check_PROGRAMS += \
	tests/flatten/test_flatten
