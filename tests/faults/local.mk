check_PROGRAMS += \
	tests/faults/test_allocations \
	tests/faults/test_locale \
	tests/faults/test_stack \
	tests/faults/test_threads
dist_check_SCRIPTS += \
	tests/faults/test_honest_jobs.py \
	tests/faults/test_limits.py \
	tests/faults/test_saved_files.py
