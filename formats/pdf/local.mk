libcore_la_SOURCES += \
	formats/pdf/paper.c \
	formats/pdf/pdf.c \
	formats/pdf/postscript.c
