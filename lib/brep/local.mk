libcore_la_SOURCES += \
	lib/brep/coedges.c \
	lib/brep/coedges.h
