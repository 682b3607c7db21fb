libcore_la_SOURCES += \
	formats/batten/read.c \
	formats/batten/write.c
