libcore_la_SOURCES += \
	lib/spline/conic.h \
	lib/spline/curve.h \
	lib/spline/knots.h \
	lib/spline/recognize.c \
	lib/spline/recognize.h \
	lib/spline/span.h \
	lib/spline/surface.h
