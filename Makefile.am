# One non-recursive build. Each folder lists its own sources in local.mk.

ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -I$(srcdir)/lib/include -I$(srcdir)/lib -I$(srcdir) \
	$(DEPS_CFLAGS) $(ISAL_CFLAGS) $(WEBP_CFLAGS)
# Without contraction, a sum rounds the same way whichever instructions the processor has.
AM_CFLAGS = -std=c11 -pthread -fvisibility=hidden -ffp-contract=off -fno-math-errno \
	-fno-trapping-math \
	$(WARNING_CFLAGS)

# The objects are compiled once, for the shared library and for the tests of its inner parts.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES =
libcore_la_LIBADD = $(DEPS_LIBS) $(ISAL_LIBS) $(WEBP_LIBS) $(GIF_LIBS)

lib_LTLIBRARIES = libbatten.la
libbatten_la_SOURCES =
libbatten_la_LIBADD = libcore.la
libbatten_la_LDFLAGS = -version-info 1:0:1 $(EXPORT_LDFLAGS)
EXTRA_libbatten_la_DEPENDENCIES = lib/batten.map

pkginclude_HEADERS = \
	lib/include/batten/batten.h \
	lib/include/batten/cairo.h \
	lib/include/batten/construct.h \
	lib/include/batten/content.h \
	lib/include/batten/core.h \
	lib/include/batten/curve.h \
	lib/include/batten/document.h \
	lib/include/batten/edit.h \
	lib/include/batten/measure.h \
	lib/include/batten/options.h \
	lib/include/batten/surface.h \
	lib/include/batten/table.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = batten.pc

# The command is linked twice against the shared library: ./batten finds it in the build folder,
# with no wrapper script, and cli/batten is the one that is installed.
noinst_PROGRAMS = batten
batten_SOURCES =
batten_LDADD = libbatten.la
batten_LDFLAGS = -no-install
bin_PROGRAMS = cli/batten
cli_batten_SOURCES = $(batten_SOURCES)
cli_batten_LDADD = libbatten.la

check_PROGRAMS =
dist_check_SCRIPTS =
EXTRA_DIST = LICENSE README.md autogen.sh lib/batten.map
CLEANFILES = batten.1 $(EXTRA_PROGRAMS)

# Every header goes in. So do these folders, but for what a build in the source tree leaves in them.
dist-hook:
	(cd $(srcdir) && tar -cf - --exclude='.*' --exclude='*.o' --exclude='*.lo' \
		--exclude=__pycache__ $(EXTRA_PROGRAMS:%=--exclude=%) \
		bench docs examples fuzz scripts testdata tests/support \
		$$(find lib formats cli -name '*.h' ! -path 'lib/include/*')) | tar -xf - -C $(distdir)

man1_MANS = batten.1
batten.1: batten$(EXEEXT) cli/batten.1.in scripts/make-man
	$(AM_V_GEN)$(srcdir)/scripts/make-man ./batten$(EXEEXT) $(srcdir)/cli/batten.1.in >$@.new \
		&& mv $@.new $@

completiondir = $(datadir)/bash-completion/completions
completion_DATA = completion/batten
CLEANFILES += completion/batten
completion/batten: cli/batten.bash
	$(AM_V_GEN)$(MKDIR_P) completion && cp $(srcdir)/cli/batten.bash $@

dist_pkgdata_DATA = docs/batten.rng

# These are built only when they are asked for.
EXTRA_PROGRAMS = bench/flatten examples/canvas examples/card fuzz/fuzz
bench_flatten_LDADD = libcore.la
examples_canvas_LDADD = libbatten.la $(DEPS_LIBS)
examples_card_LDADD = libbatten.la
fuzz_fuzz_LDADD = libcore.la
fuzz_fuzz_LDFLAGS = -fsanitize=fuzzer

.PHONY: examples tidy
examples: examples/canvas$(EXEEXT) examples/card$(EXEEXT)

# Other projects' headers count as the system's, so that only ours are checked.
tidy:
	cd $(srcdir) && find lib formats cli tests fuzz bench examples -name '*.c' | \
		xargs -P "$$(getconf _NPROCESSORS_ONLN)" -I % clang-tidy --quiet % -- -std=c11 \
		-fno-caret-diagnostics $(DEFS) -D_XOPEN_SOURCE=700 -Ilib/include -Ilib -I. \
		$$(echo $(DEPS_CFLAGS) | sed 's|-I/|-isystem /|g')

include lib/base/local.mk
include lib/spline/local.mk
include lib/planar/local.mk
include lib/brep/local.mk
include lib/model/local.mk
include lib/text/local.mk
include lib/flatten/local.mk
include lib/diffusion/local.mk
include lib/view/local.mk
include lib/arrange/local.mk
include lib/render/local.mk
include formats/local.mk
include formats/batten/local.mk
include formats/cad/local.mk
include formats/csv/local.mk
include formats/curve_set/local.mk
include formats/dxf/local.mk
include formats/iges/local.mk
include formats/step/local.mk
include formats/image/local.mk
include formats/info/local.mk
include formats/json/local.mk
include formats/pdf/local.mk
include formats/png/local.mk
include formats/points/local.mk
include formats/svg/local.mk
include formats/xml/local.mk
include cli/local.mk
include docs/local.mk
include tests/local.mk
