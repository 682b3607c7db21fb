libcore_la_SOURCES += \
	lib/planar/biarc.c \
	lib/planar/biarc.h \
	lib/planar/box_tree.c \
	lib/planar/box_tree.h \
	lib/planar/chain.c \
	lib/planar/chain.h \
	lib/planar/chords.c \
	lib/planar/chords.h \
	lib/planar/loops.c \
	lib/planar/nesting.c \
	lib/planar/nesting.h \
	lib/planar/offset.c \
	lib/planar/offset.h \
	lib/planar/overlaps.c \
	lib/planar/planar_api.c
