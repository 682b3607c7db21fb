libcore_la_SOURCES += \
	formats/cad/arrow.c \
	formats/cad/cad.c \
	formats/cad/hatch.c \
	formats/cad/pen.c \
	formats/cad/symbols.c \
	formats/cad/text.c
