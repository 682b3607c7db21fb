dist_check_SCRIPTS += \
	tests/cli/test_batch.py \
	tests/cli/test_command.py \
	tests/cli/test_examples.py \
	tests/cli/test_json.py \
	tests/cli/test_spared_files.py
