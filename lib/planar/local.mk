libcore_la_SOURCES += \
	lib/planar/biarc.c \
	lib/planar/box_tree.c \
	lib/planar/chain.c \
	lib/planar/chords.c \
	lib/planar/hatch.c \
	lib/planar/loops.c \
	lib/planar/nesting.c \
	lib/planar/offset.c \
	lib/planar/overlaps.c \
	lib/planar/planar_api.c
