dist_check_SCRIPTS += \
	tests/solids/test_hidden.py \
	tests/solids/test_sections.py \
	tests/solids/test_sheets.py
EXTRA_DIST += \
	tests/solids/shapes.py
