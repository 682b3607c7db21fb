libcore_la_SOURCES += \
	formats/csv/write.c
