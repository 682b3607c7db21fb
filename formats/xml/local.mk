libcore_la_SOURCES += \
	formats/xml/parse.c \
	formats/xml/xml.c \
	formats/xml/xml.h
