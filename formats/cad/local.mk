libcore_la_SOURCES += \
	formats/cad/cad.h
