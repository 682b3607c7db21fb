check_PROGRAMS += \
	tests/dxf/test_recognize
dist_check_SCRIPTS += \
	tests/dxf/test_annotation.py \
	tests/dxf/test_appearance.py \
	tests/dxf/test_file.py \
	tests/dxf/test_geometry.py \
	tests/dxf/test_write.py
EXTRA_DIST += \
	tests/dxf/drawing.py
