libcore_la_SOURCES += \
	formats/batten/write.c
