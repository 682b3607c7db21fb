libcore_la_SOURCES += \
	lib/model/filter.c \
	lib/model/filter.h \
	lib/render/filters/filters.h
