dist_check_SCRIPTS += \
	tests/patch/test_patch.py
