libcore_la_SOURCES += \
	lib/brep/analytic.c \
	lib/brep/basis_curve.c \
	lib/brep/basis_surface.c \
	lib/brep/body.c \
	lib/brep/coedges.c \
	lib/brep/edge_set.c \
	lib/brep/face_index.c \
	lib/brep/folds.c \
	lib/brep/inversion.c \
	lib/brep/isolines.c \
	lib/brep/level_spans.c \
	lib/brep/levels.c \
	lib/brep/lift.c \
	lib/brep/marching.c \
	lib/brep/mesh_edges.c \
	lib/brep/offset_surface.c \
	lib/brep/pcurves.c \
	lib/brep/rays.c \
	lib/brep/region.c \
	lib/brep/seams.c \
	lib/brep/slice.c \
	lib/brep/sweeps.c \
	lib/brep/tessellate.c \
	lib/brep/trim.c \
	lib/brep/wings.c \
	lib/brep/wire.c
