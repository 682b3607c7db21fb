libcore_la_SOURCES += \
	formats/build.c \
	formats/format.c \
	formats/idle_options.c \
	formats/read.c \
	formats/write.c
