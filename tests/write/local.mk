dist_check_SCRIPTS += \
	tests/write/test_released.py \
	tests/write/test_round_trip.py \
	tests/write/test_schema.py \
	tests/write/test_svg.py
