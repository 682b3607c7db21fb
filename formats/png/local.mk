libcore_la_SOURCES += \
	formats/png/deflate.c \
	formats/png/deflate.h \
	formats/png/encode.c \
	formats/png/encode.h \
	formats/png/rows.c \
	formats/png/rows.h \
	formats/png/write.c
