libcore_la_SOURCES += \
	lib/brep/analytic.c \
	lib/brep/body.c \
	lib/brep/coedges.c \
	lib/brep/edge_set.c \
	lib/brep/inversion.c \
	lib/brep/isolines.c \
	lib/brep/lift.c \
	lib/brep/offset_surface.c \
	lib/brep/region.c \
	lib/brep/seams.c \
	lib/brep/sweeps.c \
	lib/brep/tessellate.c \
	lib/brep/trim.c \
	lib/brep/wire.c
