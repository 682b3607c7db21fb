libcore_la_SOURCES += \
	lib/arrange/overlay/bending.c \
	lib/arrange/overlay/hull.c \
	lib/arrange/overlay/overlay.c \
	lib/arrange/overlay/overlay.h
