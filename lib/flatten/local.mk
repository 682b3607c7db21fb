libcore_la_SOURCES += \
	lib/flatten/flatten.h
