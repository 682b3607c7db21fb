libcore_la_SOURCES += \
	formats/svg/read/text/collect.c \
	formats/svg/read/text/draw.c \
	formats/svg/read/text/layout.c \
	formats/svg/read/text/orientation.c \
	formats/svg/read/text/span.c \
	formats/svg/read/text/text.h \
	formats/svg/read/text/track.c
