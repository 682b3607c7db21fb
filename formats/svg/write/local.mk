libcore_la_SOURCES += \
	formats/svg/write/filter.c \
	formats/svg/write/writer.h
