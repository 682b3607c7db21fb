libcore_la_SOURCES += \
	lib/flatten/cubics.c \
	lib/flatten/flatten.h \
	lib/flatten/flatten_api.c \
	lib/flatten/lines.c
