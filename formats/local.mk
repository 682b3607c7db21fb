libcore_la_SOURCES += \
	formats/build.c \
	formats/format.c \
	formats/format.h \
	formats/idle_options.c \
	formats/link.h \
	formats/read.c \
	formats/write.c
