check_PROGRAMS += \
	tests/text/test_label
dist_check_SCRIPTS += \
	tests/text/test_fonts.py \
	tests/text/test_images.py \
	tests/text/test_layout.py
