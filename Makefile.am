# One non-recursive build. Each folder lists its own files in local.mk.

ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -I$(srcdir)/lib/include -I$(srcdir)/lib -I$(srcdir) \
	$(DEPS_CFLAGS) $(ISAL_CFLAGS) $(WEBP_CFLAGS)
# Without contraction, a sum rounds the same way whichever instructions the processor has.
AM_CFLAGS = -std=c11 -pthread -fvisibility=hidden -ffp-contract=off -fno-math-errno \
	-fno-trapping-math \
	$(WARNING_CFLAGS)

# The objects are compiled once, for the shared library, the command and the tests alike.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES =
libcore_la_LIBADD = $(DEPS_LIBS) $(ISAL_LIBS) $(WEBP_LIBS) $(GIF_LIBS)

lib_LTLIBRARIES = libbatten.la
libbatten_la_SOURCES =
libbatten_la_LIBADD = libcore.la
libbatten_la_LDFLAGS = -version-info 0:0:0 -export-symbols-regex '^batten_'

pkginclude_HEADERS = lib/include/batten/batten.h lib/include/batten/core.h \
	lib/include/batten/curve.h lib/include/batten/document.h lib/include/batten/options.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = batten.pc

bin_PROGRAMS = batten
batten_SOURCES =
batten_LDADD = libcore.la

check_PROGRAMS =
dist_check_SCRIPTS =
EXTRA_DIST = LICENSE README.md autogen.sh scripts testdata

include lib/base/local.mk
include lib/spline/local.mk
include lib/spline/toolkit/local.mk
include lib/model/local.mk
include lib/text/local.mk
include lib/flatten/local.mk
include lib/diffusion/local.mk
include lib/arrange/local.mk
include lib/arrange/overlay/local.mk
include lib/arrange/patch/local.mk
include lib/render/local.mk
include lib/render/filters/local.mk
include formats/local.mk
include formats/batten/local.mk
include formats/cad/local.mk
include formats/csv/local.mk
include formats/curve_set/local.mk
include formats/dxf/local.mk
include formats/iges/local.mk
include formats/image/local.mk
include formats/json/local.mk
include formats/pdf/local.mk
include formats/png/local.mk
include formats/points/local.mk
include formats/svg/local.mk
include formats/svg/filter/local.mk
include formats/svg/text/local.mk
include formats/svg/write/local.mk
include formats/xml/local.mk
include cli/local.mk
include cli/toolkit/local.mk
include docs/local.mk
include tests/local.mk
