check_PROGRAMS += \
	tests/spline/test_curve \
	tests/spline/test_knots
