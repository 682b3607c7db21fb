libcore_la_SOURCES += \
	formats/format.c \
	formats/format.h
