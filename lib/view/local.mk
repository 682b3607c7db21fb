libcore_la_SOURCES += \
	lib/view/camera.c \
	lib/view/depth_buffer.c \
	lib/view/hidden.c \
	lib/view/lighting.c \
	lib/view/projection.c \
	lib/view/shade.c \
	lib/view/viewports.c
