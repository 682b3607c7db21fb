libcore_la_SOURCES += \
	lib/arrange/arrange.h \
	lib/arrange/stages.h
