libcore_la_SOURCES += \
	lib/flatten/clip.c \
	lib/flatten/clip.h \
	lib/flatten/cubics.c \
	lib/flatten/dash.c \
	lib/flatten/flatten.h \
	lib/flatten/flatten_api.c \
	lib/flatten/lines.c \
	lib/flatten/outline.c \
	lib/flatten/outline.h \
	lib/flatten/pen.c \
	lib/flatten/pen.h \
	lib/flatten/stroke.c \
	lib/flatten/trace.c
