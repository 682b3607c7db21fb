libcore_la_SOURCES += \
	formats/json/emit.c \
	formats/json/parse.c \
	formats/json/read.c \
	formats/json/write.c
