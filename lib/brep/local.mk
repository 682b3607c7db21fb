libcore_la_SOURCES += \
	lib/brep/analytic.c \
	lib/brep/body.c \
	lib/brep/body.h \
	lib/brep/coedges.c \
	lib/brep/coedges.h \
	lib/brep/edge_set.c \
	lib/brep/edge_set.h \
	lib/brep/inversion.c \
	lib/brep/inversion.h \
	lib/brep/isolines.c \
	lib/brep/isolines.h \
	lib/brep/offset_surface.c \
	lib/brep/region.c \
	lib/brep/region.h \
	lib/brep/seams.c \
	lib/brep/surfaces.h \
	lib/brep/sweeps.c \
	lib/brep/tessellate.c \
	lib/brep/tessellate.h \
	lib/brep/trim.c \
	lib/brep/trim.h \
	lib/brep/wire.c \
	lib/brep/wire.h
