libcore_la_SOURCES += \
	lib/flatten/clip.c \
	lib/flatten/dash.c \
	lib/flatten/outline.c \
	lib/flatten/pen.c \
	lib/flatten/stroke.c \
	lib/flatten/trace.c
