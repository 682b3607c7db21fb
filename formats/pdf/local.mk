libcore_la_SOURCES += \
	formats/pdf/postscript.c
