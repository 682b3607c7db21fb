check_PROGRAMS += \
	tests/diffusion/test_solver
dist_check_SCRIPTS += \
	tests/diffusion/test_pictures.py
