# A test is a cmocka program or a Python unittest script; both are found in the folders below.

check_LTLIBRARIES = libsupport.la
libsupport_la_SOURCES = tests/support/support.c tests/support/support.h
libsupport_la_LIBADD = libcore.la $(CMOCKA_LIBS)
LDADD = libsupport.la
EXTRA_DIST += tests/support/harness.py tests/support/leaks.supp
check_DATA = examples/canvas$(EXEEXT) examples/card$(EXEEXT)

TESTS = $(check_PROGRAMS) $(dist_check_SCRIPTS)
TEST_EXTENSIONS = .py
PY_LOG_COMPILER = $(PYTHON) -B
AM_TESTS_ENVIRONMENT = export BATTEN='$(abs_builddir)/batten' BATTEN_SOURCE='$(abs_srcdir)' \
	PYTHONPATH='$(abs_srcdir)/tests/support' BATTEN_LIST_TESTS=1 OPENBLAS_NUM_THREADS=1 \
	LSAN_OPTIONS='suppressions=$(abs_srcdir)/tests/support/leaks.supp:print_suppressions=0';

include tests/base/local.mk
include tests/spline/local.mk
include tests/flatten/local.mk
include tests/arrange/local.mk
include tests/cli/local.mk
include tests/render/local.mk
include tests/svg/local.mk
include tests/text/local.mk
include tests/filters/local.mk
include tests/write/local.mk
include tests/iges/local.mk
include tests/dxf/local.mk
include tests/diffusion/local.mk
include tests/patch/local.mk
include tests/toolkit/local.mk
include tests/faults/local.mk
