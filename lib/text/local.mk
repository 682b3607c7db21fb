libcore_la_SOURCES += \
	lib/text/bidi.c \
	lib/text/catalog.c \
	lib/text/face.c \
	lib/text/fonts.c \
	lib/text/label.c \
	lib/text/run.c \
	lib/text/shape.c
