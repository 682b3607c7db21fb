libcore_la_SOURCES += \
	formats/svg/write/writer.h
