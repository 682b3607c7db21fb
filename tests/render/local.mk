check_PROGRAMS += \
	tests/render/test_cairo \
	tests/render/test_coverage \
	tests/render/test_walk
dist_check_SCRIPTS += \
	tests/render/test_library_versions.py \
	tests/render/test_pdf.py \
	tests/render/test_pixels.py \
	tests/render/test_png.py
