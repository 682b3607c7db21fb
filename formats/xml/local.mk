libcore_la_SOURCES += \
	formats/xml/parse.c \
	formats/xml/writer.c \
	formats/xml/writer.h \
	formats/xml/xml.c \
	formats/xml/xml.h
