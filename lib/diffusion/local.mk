libcore_la_SOURCES += \
	lib/diffusion/arc_table.c \
	lib/diffusion/arc_table.h \
	lib/diffusion/bands.c \
	lib/diffusion/bands.h \
	lib/diffusion/blur.c \
	lib/diffusion/chords.c \
	lib/diffusion/chords.h \
	lib/diffusion/coarsen.c \
	lib/diffusion/cycle.c \
	lib/diffusion/diffusion.c \
	lib/diffusion/diffusion.h \
	lib/diffusion/lanes.h \
	lib/diffusion/multigrid.h \
	lib/diffusion/paint.c \
	lib/diffusion/paint.h \
	lib/diffusion/planes.c \
	lib/diffusion/planes.h \
	lib/diffusion/solve.c \
	lib/diffusion/system.c \
	lib/diffusion/system.h \
	lib/diffusion/window.c \
	lib/diffusion/window.h
