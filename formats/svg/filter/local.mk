libcore_la_SOURCES += \
	formats/svg/filter/background.c \
	formats/svg/filter/element.c \
	formats/svg/filter/filter.c \
	formats/svg/filter/filter.h \
	formats/svg/filter/functions.c \
	formats/svg/filter/matrices.c \
	formats/svg/filter/primitives.c
