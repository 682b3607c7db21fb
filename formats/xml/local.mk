libcore_la_SOURCES += \
	formats/xml/parse.c \
	formats/xml/prepare.c \
	formats/xml/quiet.c \
	formats/xml/writer.c \
	formats/xml/xml.c
