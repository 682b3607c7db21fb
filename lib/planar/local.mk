libcore_la_SOURCES += \
	lib/planar/box_tree.c \
	lib/planar/box_tree.h
