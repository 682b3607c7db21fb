libcore_la_SOURCES += \
	formats/svg/text/collect.c \
	formats/svg/text/draw.c \
	formats/svg/text/layout.c \
	formats/svg/text/orientation.c \
	formats/svg/text/span.c \
	formats/svg/text/text.h \
	formats/svg/text/track.c
