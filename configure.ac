AC_INIT([batten], [0.2.0])
AC_CONFIG_SRCDIR([lib/include/batten/batten.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

: "${ARFLAGS=cr}" "${AR_FLAGS=cr}"
AC_PROG_CC
LT_INIT([disable-static])

PKG_CHECK_MODULES([DEPS],
    [cairo >= 1.16 cairo-ft cairo-pdf cairo-ps libxml-2.0 >= 2.9.10 freetype2 >= 23.1.17
     fontconfig >= 2.13 harfbuzz >= 3.0 fribidi >= 1.0 zlib >= 1.2.11 libpng >= 1.6 libjpeg])

PKG_CHECK_MODULES([ISAL], [libisal],
    [AC_DEFINE([HAVE_ISAL], [1], [ISA-L compresses PNG.])], [:])
PKG_CHECK_MODULES([WEBP], [libwebp],
    [AC_DEFINE([HAVE_WEBP], [1], [libwebp decodes WebP.])], [:])
AC_CHECK_HEADER([gif_lib.h],
    [AC_CHECK_LIB([gif], [DGifOpen],
        [AC_SUBST([GIF_LIBS], [-lgif]) AC_DEFINE([HAVE_GIF], [1], [giflib decodes GIF.])])])
AC_SEARCH_LIBS([cos], [m])

# The iconv.h that is found beside libxml2 may be GNU libiconv's, even where libc has its own.
AC_DEFUN([BT_LINK_ICONV], [AC_LINK_IFELSE(
    [AC_LANG_PROGRAM([[#include <iconv.h>]], [[return iconv_close(iconv_open("", ""));]])], [], [$1])])
plain_CPPFLAGS=$CPPFLAGS plain_LIBS=$LIBS
CPPFLAGS="$CPPFLAGS $DEPS_CFLAGS" LIBS="$DEPS_LIBS $LIBS"
BT_LINK_ICONV([DEPS_LIBS="$DEPS_LIBS -liconv" LIBS="$LIBS -liconv"
    BT_LINK_ICONV([AC_MSG_ERROR([iconv is missing])])])
CPPFLAGS=$plain_CPPFLAGS LIBS=$plain_LIBS

plain_LDFLAGS=$LDFLAGS LDFLAGS="$LDFLAGS -shared -Wl,--version-script=conftest.map"
echo 'V { local: *; };' >conftest.map
AC_LINK_IFELSE([AC_LANG_PROGRAM()],
    [EXPORT_LDFLAGS='-Wl,--version-script=$(srcdir)/lib/batten.map'],
    [EXPORT_LDFLAGS="-export-symbols-regex '^batten_'"])
LDFLAGS=$plain_LDFLAGS
AC_SUBST([EXPORT_LDFLAGS])

PKG_CHECK_MODULES([CMOCKA], [cmocka], [:], [AC_MSG_WARN([make check needs cmocka])])
AC_ARG_VAR([PYTHON], [Python 3 with numpy, scipy, Pillow and ezdxf, for make check])
AC_PATH_PROG([PYTHON], [python3], [python3], [/usr/bin$PATH_SEPARATOR$PATH])

WARNING_CFLAGS="-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
-Wformat=2 -Wvla -Wundef -Wwrite-strings -Wpointer-arith -Wno-overlength-strings"
AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
AC_SUBST([WARNING_CFLAGS])

AC_CONFIG_FILES([Makefile batten.pc])
AC_OUTPUT
