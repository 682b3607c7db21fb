libcore_la_SOURCES += \
	lib/view/assembly.c \
	lib/view/camera.c \
	lib/view/circles.c \
	lib/view/depth_buffer.c \
	lib/view/hidden/batches.c \
	lib/view/hidden/contacts.c \
	lib/view/hidden/hidden.c \
	lib/view/hidden/legs.c \
	lib/view/hidden/lines.c \
	lib/view/hidden/occluders.c \
	lib/view/hidden/result.c \
	lib/view/hidden/visibility.c \
	lib/view/lighting.c \
	lib/view/projection.c \
	lib/view/section.c \
	lib/view/section_faces.c \
	lib/view/shade.c \
	lib/view/viewports.c
