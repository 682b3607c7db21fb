libcore_la_SOURCES += \
	lib/text/bidi.c \
	lib/text/bidi.h \
	lib/text/catalog.c \
	lib/text/catalog.h \
	lib/text/face.c \
	lib/text/face.h \
	lib/text/fonts.c \
	lib/text/fonts.h \
	lib/text/label.c \
	lib/text/label.h \
	lib/text/run.c \
	lib/text/shape.c \
	lib/text/shape.h
