# A test is a cmocka program or a Python unittest script; both are found in the folders below.

check_LTLIBRARIES = libsupport.la
libsupport_la_SOURCES = tests/support/support.c tests/support/support.h
libsupport_la_LIBADD = libcore.la $(CMOCKA_LIBS)
LDADD = libsupport.la
check_DATA = examples/canvas$(EXEEXT) examples/card$(EXEEXT)

TESTS = $(check_PROGRAMS) $(dist_check_SCRIPTS)
TEST_EXTENSIONS = .py
PY_LOG_COMPILER = $(PYTHON) -B
AM_TESTS_ENVIRONMENT = export BATTEN='$(abs_builddir)/batten' BATTEN_SOURCE='$(abs_srcdir)' \
	PYTHONPATH='$(abs_srcdir)/tests/support' BATTEN_LIST_TESTS=1 OPENBLAS_NUM_THREADS=1 \
	TSAN_OPTIONS='suppressions=$(abs_srcdir)/tests/support/races.supp' \
	LSAN_OPTIONS='suppressions=$(abs_srcdir)/tests/support/leaks.supp:print_suppressions=0';

tests_faults_test_allocations_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc \
	-Wl,--wrap=bt_arena_alloc,--wrap=bt_arena_copy,--wrap=bt_arena_text,--wrap=bt_arena_string \
	-Wl,--wrap=bt_array_reserve,--wrap=bt_array_append,--wrap=bt_map_slot \
	-Wl,--wrap=bt_alloc_plane,--wrap=bt_arena_plane

check_DATA += tests/locales
tests/locales:
	-$(AM_V_GEN)$(MKDIR_P) $@ && localedef -i de_DE -f ISO-8859-1 $@/de_DE.ISO-8859-1
AM_TESTS_ENVIRONMENT += export BATTEN_LOCALES='$(abs_builddir)/tests/locales';
clean-local:
	rm -rf tests/locales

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
include tests/step/local.mk
include tests/dxf/local.mk
include tests/diffusion/local.mk
include tests/patch/local.mk
include tests/solids/local.mk
include tests/toolkit/local.mk
include tests/faults/local.mk
