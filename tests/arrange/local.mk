dist_check_SCRIPTS += \
	tests/arrange/test_join.py \
	tests/arrange/test_paper.py \
	tests/arrange/test_views.py
