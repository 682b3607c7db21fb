libcore_la_SOURCES += \
	lib/spline/toolkit/approximate.c \
	lib/spline/toolkit/basis.c \
	lib/spline/toolkit/construct.c \
	lib/spline/toolkit/construct.h \
	lib/spline/toolkit/construct_api.c \
	lib/spline/toolkit/edit.h \
	lib/spline/toolkit/edit_api.c \
	lib/spline/toolkit/elevate.c \
	lib/spline/toolkit/export.c \
	lib/spline/toolkit/export.h \
	lib/spline/toolkit/extend.c \
	lib/spline/toolkit/follow.c \
	lib/spline/toolkit/frame.c \
	lib/spline/toolkit/interpolate.c \
	lib/spline/toolkit/join.c \
	lib/spline/toolkit/length.c \
	lib/spline/toolkit/measure.h \
	lib/spline/toolkit/nearest.c \
	lib/spline/toolkit/remove.c \
	lib/spline/toolkit/squares.c \
	lib/spline/toolkit/squares.h \
	lib/spline/toolkit/surface_api.c
