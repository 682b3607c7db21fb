libcore_la_SOURCES += \
	lib/spline/conic.c \
	lib/spline/conic.h \
	lib/spline/cost.h \
	lib/spline/cubics.c \
	lib/spline/curve.c \
	lib/spline/curve.h \
	lib/spline/curve_api.c \
	lib/spline/de_boor.c \
	lib/spline/de_boor.h \
	lib/spline/extent.c \
	lib/spline/flatten.c \
	lib/spline/flatten.h \
	lib/spline/flatten_api.c \
	lib/spline/knots.c \
	lib/spline/knots.h \
	lib/spline/path.c \
	lib/spline/path.h \
	lib/spline/recognize.c \
	lib/spline/recognize.h \
	lib/spline/span.c \
	lib/spline/span.h \
	lib/spline/surface.c \
	lib/spline/surface.h \
	lib/spline/surface_curves.c \
	lib/spline/surface_curves.h
