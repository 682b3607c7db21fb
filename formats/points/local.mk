libcore_la_SOURCES += \
	formats/points/fields.c \
	formats/points/head.c \
	formats/points/table.c
