check_PROGRAMS += tests/iges/test_body
dist_check_SCRIPTS += \
	tests/iges/test_curves.py \
	tests/iges/test_drawings.py \
	tests/iges/test_records.py \
	tests/iges/test_round_trip.py \
	tests/iges/test_surfaces.py \
	tests/iges/test_write.py
