libcore_la_SOURCES += \
	formats/curve_set/read.c \
	formats/curve_set/write.c
