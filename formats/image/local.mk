libcore_la_SOURCES += \
	formats/image/decode.h
