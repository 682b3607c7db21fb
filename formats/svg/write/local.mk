libcore_la_SOURCES += \
	formats/svg/write/clip.c \
	formats/svg/write/defs.c \
	formats/svg/write/filter.c \
	formats/svg/write/layers.c \
	formats/svg/write/nodes.c \
	formats/svg/write/path_data.c \
	formats/svg/write/style.c \
	formats/svg/write/svg.c \
	formats/svg/write/text.c \
	formats/svg/write/values.c \
	formats/svg/write/writer.c \
	formats/svg/write/writer.h
