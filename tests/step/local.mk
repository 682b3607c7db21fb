check_PROGRAMS += tests/step/test_body
dist_check_SCRIPTS += \
	tests/step/test_assemblies.py \
	tests/step/test_curves.py \
	tests/step/test_faces.py \
	tests/step/test_syntax.py
