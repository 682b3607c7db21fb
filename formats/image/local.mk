libcore_la_SOURCES += \
	formats/image/decode.c \
	formats/image/exif.c \
	formats/image/gif.c \
	formats/image/jpeg.c \
	formats/image/png.c \
	formats/image/webp.c
