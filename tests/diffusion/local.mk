check_PROGRAMS += \
	tests/diffusion/test_solver
