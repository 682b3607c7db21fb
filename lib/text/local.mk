libcore_la_SOURCES += \
	lib/text/label.h
