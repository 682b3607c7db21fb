libcore_la_SOURCES += \
	lib/render/filters/filters.h
