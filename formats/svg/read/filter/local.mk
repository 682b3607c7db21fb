libcore_la_SOURCES += \
	formats/svg/read/filter/background.c \
	formats/svg/read/filter/element.c \
	formats/svg/read/filter/filter.c \
	formats/svg/read/filter/filter.h \
	formats/svg/read/filter/functions.c \
	formats/svg/read/filter/matrices.c \
	formats/svg/read/filter/primitives.c
