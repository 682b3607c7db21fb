dist_check_SCRIPTS += \
	tests/filters/test_filters.py
