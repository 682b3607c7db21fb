dist_check_SCRIPTS += \
	tests/arrange/test_join.py
