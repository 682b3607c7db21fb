libcore_la_SOURCES += \
	lib/spline/toolkit/construct.h \
	lib/spline/toolkit/edit.h \
	lib/spline/toolkit/measure.h
