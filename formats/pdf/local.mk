libcore_la_SOURCES += \
	formats/pdf/paper.c \
	formats/pdf/paper.h \
	formats/pdf/pdf.c \
	formats/pdf/postscript.c
