check_PROGRAMS += \
	tests/toolkit/test_api
dist_check_SCRIPTS += \
	tests/toolkit/test_edit.py \
	tests/toolkit/test_edit_structure.py \
	tests/toolkit/test_eval.py \
	tests/toolkit/test_fit.py \
	tests/toolkit/test_limits.py \
	tests/toolkit/test_offset.py \
	tests/toolkit/test_overlays.py \
	tests/toolkit/test_tables.py
