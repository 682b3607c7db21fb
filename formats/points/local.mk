libcore_la_SOURCES += \
	formats/points/fields.c \
	formats/points/fields.h \
	formats/points/table.c
