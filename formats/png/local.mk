libcore_la_SOURCES += \
	formats/png/encode.h
