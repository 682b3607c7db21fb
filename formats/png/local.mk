libcore_la_SOURCES += \
	formats/png/deflate.c \
	formats/png/encode.c \
	formats/png/rows.c \
	formats/png/write.c
