libcore_la_SOURCES += \
	lib/view/camera.c \
	lib/view/camera.h \
	lib/view/depth_buffer.c \
	lib/view/hidden.c \
	lib/view/lighting.c \
	lib/view/projection.c \
	lib/view/projection.h \
	lib/view/shade.c \
	lib/view/shade.h \
	lib/view/shading.h \
	lib/view/viewports.c
