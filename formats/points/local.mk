libcore_la_SOURCES += \
	formats/points/fields.c \
	formats/points/fields.h \
	formats/points/head.c \
	formats/points/reader.h \
	formats/points/table.c
