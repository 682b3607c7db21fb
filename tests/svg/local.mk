dist_check_SCRIPTS += \
	tests/svg/test_batten_xml.py \
	tests/svg/test_css.py \
	tests/svg/test_files.py \
	tests/svg/test_paint.py \
	tests/svg/test_shapes.py \
	tests/svg/test_structure.py \
	tests/svg/test_warnings.py
EXTRA_DIST += \
	tests/svg/svg_case.py
