libcore_la_SOURCES += \
	lib/diffusion/arc_table.c \
	lib/diffusion/bands.c \
	lib/diffusion/blur.c \
	lib/diffusion/chords.c \
	lib/diffusion/coarsen.c \
	lib/diffusion/cycle.c \
	lib/diffusion/diffusion.c \
	lib/diffusion/paint.c \
	lib/diffusion/planes.c \
	lib/diffusion/solve.c \
	lib/diffusion/system.c \
	lib/diffusion/window.c
