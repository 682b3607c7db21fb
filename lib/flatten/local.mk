libcore_la_SOURCES += \
	lib/flatten/clip.c \
	lib/flatten/clip.h \
	lib/flatten/dash.c \
	lib/flatten/outline.c \
	lib/flatten/outline.h \
	lib/flatten/pen.c \
	lib/flatten/pen.h \
	lib/flatten/stroke.c \
	lib/flatten/trace.c
