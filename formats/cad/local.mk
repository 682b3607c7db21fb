libcore_la_SOURCES += \
	formats/cad/arrow.c \
	formats/cad/cad.c \
	formats/cad/cad.h \
	formats/cad/hatch.c \
	formats/cad/pen.c \
	formats/cad/symbols.c \
	formats/cad/symbols.h \
	formats/cad/text.c
