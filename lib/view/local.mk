libcore_la_SOURCES += \
	lib/view/camera.c \
	lib/view/camera.h \
	lib/view/projection.c \
	lib/view/projection.h \
	lib/view/viewports.c
